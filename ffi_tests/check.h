/* Checks for the C and C++ tests. A test that passes prints nothing. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>

static inline void check_at(int holds, const char *file, int line, const char *code,
                            const char *detail) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n%s\n", file, line, code, detail);
        exit(1);
    }
}

#define CHECK(condition) check_at(!!(condition), __FILE__, __LINE__, #condition, "")

#endif
