/* Usage: unload LIBRARY. Loads it, solves and unloads it, on threads that end only afterwards. */
#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

#include "bandeau.h"
#include "check.h"

/* ISO C has no cast from dlsym's result to a function. */
#define LOAD(name)                    \
    __typeof__(bandeau_##name) *name; \
    find(library, "bandeau_" #name, &name)

static void find(void *library, const char *name, void *function) {
    void *symbol = dlsym(library, name);
    check_at(symbol != NULL, __FILE__, __LINE__, "dlsym", name);
    memcpy(function, &symbol, sizeof symbol);
}

static int32_t go_on(void *context, double elapsed, double cost, double lower_bound) {
    (void)context, (void)elapsed, (void)cost, (void)lower_bound;
    return 0;
}

static const char *path;

/* A watched solve and a plain one leave different things on the calling thread. */
static void *load_solve_unload(void *progress) {
    const double arch[] = {-50, 0, -30, 40, 30, 40, 50, 0};
    bandeau_options *options;
    bandeau_input *input;
    bandeau_curve *curve;
    bandeau_instance *instance;
    bandeau_plan *plan;
    double cost;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    check_at(library != NULL, __FILE__, __LINE__, "dlopen", path);
    LOAD(options_new);
    LOAD(options_set);
    LOAD(options_free);
    LOAD(input_from_points);
    LOAD(input_free);
    LOAD(curve_from_input);
    LOAD(curve_free);
    LOAD(instance_new);
    LOAD(instance_solve_with_progress);
    LOAD(instance_free);
    LOAD(plan_cost);
    LOAD(plan_free);
    CHECK(!options_new(&options, NULL) && !options_set(options, "threads", "2", NULL));
    CHECK(!options_set(options, "spacing", "10", NULL));
    CHECK(!input_from_points("arch", arch, 4, 2, &input, NULL));
    CHECK(!curve_from_input(input, NULL, &curve, NULL) &&
          !instance_new(curve, curve, &instance, NULL));
    CHECK(!instance_solve_with_progress(instance, options, *(bandeau_progress *)progress, NULL,
                                        &plan, NULL));
    CHECK(!plan_cost(plan, &cost, NULL) && cost < 1e-6);
    plan_free(plan);
    instance_free(instance);
    curve_free(curve);
    input_free(input);
    options_free(options);
    CHECK(!dlclose(library));
    return NULL;
}

/* A new key's number tells whether the library has kept any. Rust passes over key 0. */
static pthread_key_t next_thread_key(void) {
    pthread_key_t first, key;
    CHECK(!pthread_key_create(&first, NULL) && !pthread_key_create(&key, NULL));
    CHECK(!pthread_key_delete(first) && !pthread_key_delete(key));
    return key;
}

int main(int argc, char **argv) {
    bandeau_progress kinds[] = {NULL, go_on};
    pthread_key_t settled = 0;
    CHECK(argc == 2);
    path = argv[1];
    for (int round = 0; round < 40; round++) {
        pthread_t thread;
        CHECK(!pthread_create(&thread, NULL, load_solve_unload, &kinds[round % 2]));
        CHECK(!pthread_join(thread, NULL));
        /* Now that the thread has ended, nothing of it holds the library back. */
        CHECK(!dlclose(dlopen(path, RTLD_NOW)));
        if (round == 1) settled = next_thread_key();
    }
    /* A process has about a thousand keys, so a reload must not use one up. */
    CHECK(next_thread_key() == settled);
    for (int round = 0; round < 20; round++) load_solve_unload(&kinds[round % 2]);
    return 0;
}
