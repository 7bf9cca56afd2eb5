/* What sound calls give. */
#include "fixture.h"

static int option_is(const bandeau_options *options, const char *name, const char *wanted) {
    bandeau_text *value;
    OK(bandeau_options_get(options, name, &value, err));
    int same = !strcmp(bandeau_text_data(value), wanted);
    bandeau_text_free(value);
    return same;
}

static void options_go_by_name(void) {
    const double ranges[] = {1.5, 2, 30, 40};
    bandeau_options *options = options_of("pieces=3"), *slice;
    bandeau_list *names;
    bandeau_text *text;
    int32_t is_set;
    OK(bandeau_option_names(&names, err));
    CHECK(list_has(names, "max_gap"));
    OK(bandeau_option_info("mirror", "scope", &text, err));
    CHECK(text_has(text, "template"));
    OK(bandeau_options_set_number(options, "flip", 1, err));
    OK(bandeau_options_set_rows(options, "no_cut", ranges, 2, 2, err));
    OK(bandeau_options_set_rows(options, "front", ranges, 1, 3, err));
    CHECK(option_is(options, "flip", "true") && option_is(NULL, "pieces", "6"));
    CHECK(option_is(options, "no_cut", "[[1.5,2.0],[30.0,40.0]]"));
    OK(bandeau_options_copy(options, BANDEAU_SCOPE_SLICE, &slice, err));
    CHECK(option_is(slice, "front", "1.5,2,30") && option_is(slice, "pieces", "6"));
    OK(bandeau_options_is_set(options, "no-cut", &is_set, err));
    CHECK(is_set == 1);
    OK(bandeau_options_set_rows(options, "no_cut", NULL, 0, 2, err));
    CHECK(option_is(options, "no_cut", "none"));
    bandeau_options_free(options);
    bandeau_options_free(slice);
}

static double *world_points(bandeau_curve *curve) {
    size_t size;
    OK(bandeau_curve_world_points(curve, NULL, 0, &size, err));
    double *points = malloc(size * sizeof *points);
    OK(bandeau_curve_world_points(curve, points, size, NULL, err));
    bandeau_curve_free(curve);
    return points;
}

static void transforms_lay_pieces_on_their_spans(void) {
    char bone_path[PATH_SIZE], template_path[PATH_SIZE];
    bandeau_options *options = options_of("plane=z=2 back=0 spacing=5 pieces=3 scale=1.02");
    bandeau_plan *plan;
    bandeau_curve *bone, *normal;
    size_t count;
    OK(bandeau_solve_files(sample(bone_path, "trigonocephaly.stl"),
                           sample(template_path, "template.stl"), options, &plan, err));
    OK(bandeau_plan_curves(plan, &bone, &normal, err));
    double *from = world_points(bone), *to = world_points(normal);
    OK(bandeau_plan_piece_count(plan, &count, err));
    CHECK(count == 3 && fabs(from[2] - 2) < 1e-9);
    for (size_t i = 0; i < count; i++) {
        size_t a, l;
        double motion[16];
        OK(bandeau_plan_piece(plan, i, &a, NULL, &l, NULL, NULL, NULL, err));
        OK(bandeau_plan_piece_transform(plan, i, motion, 16, NULL, err));
        for (int row = 0; row < 3; row++) {
            const double *m = motion + 4 * row, *p = from + 3 * a;
            CHECK(fabs(m[0] * p[0] + m[1] * p[1] + m[2] * p[2] + m[3] - to[3 * l + row]) < 1e-9);
        }
    }
    free(from);
    free(to);
    bandeau_plan_free(plan);
    bandeau_options_free(options);
}

static void given_costs_are_solved_and_scored(void) {
    /* Swapping the halves costs 0.25 + 0.5; leaving the first in place costs 1 + 4 bare. */
    const double weights[] = {3, 4}, costs[] = {0.25, 0.5, 1};
    const uint32_t placements[] = {0, 1, 1, 2, 1, 2, 0, 1, 0, 1, 0, 1}, own[] = {0, 1, 0, 1, 0};
    bandeau_instance *instance;
    bandeau_plan *best, *scored;
    bandeau_curve *bone, *normal;
    size_t a, b, l, r;
    int32_t flipped;
    double fit_cost, bound, reward;
    OK(bandeau_instance_from_costs(3, weights, 2, placements, costs, 3, &instance, err));
    OK(bandeau_instance_solve(instance, NULL, &best, err));
    OK(bandeau_instance_score(instance, NULL, own, 1, &scored, err));
    bandeau_instance_free(instance);
    CHECK(outcome_of(best) == BANDEAU_OUTCOME_OPTIMAL && cost_of(best) == 0.75);
    OK(bandeau_plan_piece(best, 0, &a, &b, &l, &r, &flipped, &fit_cost, err));
    CHECK(a == 0 && b == 1 && l == 1 && r == 2 && !flipped && fit_cost == 0.25);
    OK(bandeau_plan_lower_bound(best, &bound, err));
    OK(bandeau_plan_figure(best, "reward", &reward, err));
    CHECK(fabs(bound - 0.75) <= 1e-6 && reward == 6.25);
    CHECK(outcome_of(scored) == BANDEAU_OUTCOME_HEURISTIC && cost_of(scored) == 5);
    OK(bandeau_plan_lower_bound(scored, &bound, err));
    CHECK(isnan(bound));
    FAILS(UNSUPPORTED, "no curves", bandeau_plan_curves(best, &bone, &normal, err));
    bandeau_plan_free(best);
    bandeau_plan_free(scored);
}

static void an_instance_is_solved_again(void) {
    bandeau_instance *instance = instance_of(8);
    bandeau_plan *three = solved(instance, "spacing=6 pieces=3 compare=true");
    bandeau_plan *two = solved(instance, "spacing=6 pieces=2");
    bandeau_plan *none = solved(instance, "spacing=6 min_piece=500 max_gap=1");
    bandeau_text *message;
    double costs[3];
    OK(bandeau_plan_cost_by_pieces(three, costs, 3, NULL, err));
    CHECK(fabs(costs[1] - cost_of(two)) < 1e-4 && costs[2] < costs[1]);
    CHECK(outcome_of(none) == BANDEAU_OUTCOME_INFEASIBLE && isnan(cost_of(none)));
    OK(bandeau_plan_message(none, &message, err));
    CHECK(text_has(message, "max_gap"));
    bandeau_plan_free(three);
    bandeau_plan_free(two);
    bandeau_plan_free(none);
    bandeau_instance_free(instance);
}

static void files_are_written_and_read(void) {
    const char *toml =
        "pieces = 2\nspacing = 8\nbone = 'caf\xc3\xa9.csv'\n"
        "[template]\npoints = [[-50, 0], [-30, 40], [30, 40], [50, 0]]\n";
    const char *csv = "x,y\n-50,0\n-28,41\n28,41\n50,0\n";
    const char *const inputs[] = {"case.toml"};
    bandeau_instance *instance;
    bandeau_options *options;
    bandeau_plan *plan, *again;
    bandeau_list *list;
    bandeau_text *text;
    OK(bandeau_write_file("caf\xc3\xa9.csv", csv, strlen(csv), NULL, 0, err));
    OK(bandeau_write_file("case.toml", toml, strlen(toml), NULL, 0, err));
    FAILS(IO, "input", bandeau_write_file("./case.toml", "", 0, inputs, 1, err));
    OK(bandeau_instance_from_case("case.toml", NULL, &instance, &options, err));
    CHECK(option_is(options, "pieces", "2"));
    OK(bandeau_instance_export(instance, options, "mps", &text, err));
    CHECK(text_has(text, "ENDATA"));
    OK(bandeau_instance_solve(instance, options, &plan, err));
    OK(bandeau_plan_input_files(plan, &list, err));
    CHECK(list_has(list, "caf\xc3\xa9.csv"));
    OK(bandeau_plan_output_names(plan, &list, err));
    CHECK(list_has(list, "shaping-template.stl"));
    OK(bandeau_plan_output(plan, "shaping-template.stl", &text, err));
    CHECK(bandeau_text_size(text) % 50 == 84 % 50 && bandeau_text_size(text) > 1000);
    bandeau_text_free(text);
    OK(bandeau_plan_write_outputs(plan, "outputs", err));
    OK(bandeau_plan_from_path("outputs/plan.json", &again, err));
    CHECK(cost_of(again) == cost_of(plan) && outcome_of(again) == BANDEAU_OUTCOME_OPTIMAL);
    OK(bandeau_plan_add_input_file(plan, "outputs/cuts.csv", err));
    FAILS(IO, "cuts.csv", bandeau_plan_write_outputs(plan, "outputs", err));
    bandeau_plan_free(plan);
    bandeau_plan_free(again);
    bandeau_options_free(options);
    bandeau_instance_free(instance);
}

void test_results(void) {
    options_go_by_name();
    transforms_lay_pieces_on_their_spans();
    given_costs_are_solved_and_scored();
    an_instance_is_solved_again();
    files_are_written_and_read();
}
