/* Usage: plan BONE TEMPLATE [OPTION VALUE]... */
#include <bandeau.h>
#include <stdio.h>

int main(int argc, char **argv) {
    if (argc < 3 || argc % 2 == 0) {
        fprintf(stderr, "usage: %s BONE TEMPLATE [OPTION VALUE]...\n", argv[0]);
        return 2;
    }
    bandeau_error *error = bandeau_error_new();
    bandeau_options *options = NULL;
    bandeau_plan *plan = NULL;
    bandeau_text *cut_list = NULL;
    bandeau_list *warnings = NULL;
    size_t pieces = 0;

    int failed = bandeau_options_new(&options, error);
    for (int i = 3; i < argc && !failed; i += 2) {
        failed = bandeau_options_set(options, argv[i], argv[i + 1], error);
    }
    failed = failed || bandeau_solve_files(argv[1], argv[2], options, &plan, error) ||
             bandeau_plan_piece_count(plan, &pieces, error) ||
             bandeau_plan_summary(plan, &cut_list, error) ||
             bandeau_plan_warnings(plan, &warnings, error) ||
             bandeau_plan_write_outputs(plan, "plan", error);

    fputs(bandeau_text_data(cut_list), stdout);
    for (size_t i = 0; i < bandeau_list_count(warnings); i++) {
        fprintf(stderr, "warning: %s\n", bandeau_list_item(warnings, i));
    }
    if (failed) fprintf(stderr, "error: %s\n", bandeau_error_message(error));

    bandeau_list_free(warnings);
    bandeau_text_free(cut_list);
    bandeau_plan_free(plan);
    bandeau_options_free(options);
    bandeau_error_free(error);
    return failed ? 1 : pieces == 0 ? 3 : 0;
}
