/* A client of the first release. Like the header beside it, this file must not change. */
#include <string.h>

#include "../check.h"
#include "bandeau.h"

static int32_t cancel(void *context, double elapsed, double cost, double lower_bound) {
    (void)cost, (void)lower_bound;
    *(double *)context = elapsed;
    return 1;
}

int main(void) {
    /* A curve laid on itself: one piece, left where it is, at no cost. */
    const double xy[] = {-50, 0, -30, 40, 30, 40, 50, 0};
    bandeau_error *error = bandeau_error_new();
    bandeau_options *options;
    bandeau_input *input;
    bandeau_curve *curve;
    bandeau_instance *instance;
    bandeau_plan *plan, *stopped;
    bandeau_text *json;
    bandeau_outcome outcome;
    size_t a, b, l, r, size;
    double cost, motion[16], elapsed = -1;

    CHECK(bandeau_abi_version() == BANDEAU_ABI_VERSION);
    CHECK(!bandeau_options_new(&options, error));
    CHECK(bandeau_options_set(options, "pieces", "0", error) == BANDEAU_ERROR_OPTION);
    CHECK(strstr(bandeau_error_message(error), "pieces"));
    CHECK(!bandeau_options_set(options, "pieces", "1", error));
    CHECK(!bandeau_options_set_number(options, "spacing", 0, error));
    CHECK(!bandeau_input_from_points("arch", xy, 4, 2, &input, error));
    CHECK(!bandeau_curve_from_input(input, NULL, &curve, error));
    CHECK(!bandeau_instance_new(curve, curve, &instance, error));
    CHECK(!bandeau_instance_solve_with_progress(instance, NULL, cancel, &elapsed, &stopped, error));
    CHECK(!bandeau_plan_outcome(stopped, &outcome, error));
    CHECK(outcome == BANDEAU_OUTCOME_CANCELLED && elapsed >= 0);
    CHECK(!bandeau_instance_solve(instance, options, &plan, error));
    CHECK(!bandeau_plan_outcome(plan, &outcome, error) && outcome == BANDEAU_OUTCOME_OPTIMAL);
    CHECK(!bandeau_plan_cost(plan, &cost, error) && cost < 1e-9);
    CHECK(!bandeau_plan_piece(plan, 0, &a, &b, &l, &r, NULL, NULL, error));
    CHECK(a == 0 && b == 3 && l == 0 && r == 3);
    CHECK(!bandeau_plan_piece_transform(plan, 0, motion, 16, &size, error));
    CHECK(size == 16 && motion[0] > 0.999 && motion[15] == 1);
    CHECK(!bandeau_plan_to_json(plan, &json, error));
    CHECK(strstr(bandeau_text_data(json), "\"optimal\""));

    bandeau_text_free(json);
    bandeau_plan_free(plan);
    bandeau_plan_free(stopped);
    bandeau_instance_free(instance);
    bandeau_curve_free(curve);
    bandeau_input_free(input);
    bandeau_options_free(options);
    bandeau_error_free(error);
    return 0;
}
