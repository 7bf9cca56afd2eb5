/* ABI 1 as released: include/bandeau.h without its comments. A release that adds declarations
 * adds them here. No line may change or go. */
#ifndef BANDEAU_H
#define BANDEAU_H
#include <stddef.h>
#include <stdint.h>
#define BANDEAU_ABI_VERSION 1
#define BANDEAU_SCOPE_PLAN 1
#define BANDEAU_SCOPE_SLICE 2
#define BANDEAU_SCOPE_TEMPLATE 4
typedef struct bandeau_curve bandeau_curve;
typedef struct bandeau_error bandeau_error;
typedef struct bandeau_input bandeau_input;
typedef struct bandeau_instance bandeau_instance;
typedef struct bandeau_list bandeau_list;
typedef struct bandeau_options bandeau_options;
typedef struct bandeau_plan bandeau_plan;
typedef struct bandeau_text bandeau_text;
typedef int32_t bandeau_status;
typedef int32_t (*bandeau_progress)(void *context, double elapsed, double cost, double lower_bound);
typedef int32_t bandeau_outcome;
#define BANDEAU_OK 0
#define BANDEAU_ERROR_ARGUMENT 1
#define BANDEAU_ERROR_SHORT_BUFFER 2
#define BANDEAU_ERROR_INPUT 3
#define BANDEAU_ERROR_IO 4
#define BANDEAU_ERROR_USAGE 5
#define BANDEAU_ERROR_OPTION 6
#define BANDEAU_ERROR_UNSUPPORTED 7
#define BANDEAU_ERROR_LIMIT 8
#define BANDEAU_ERROR_INTERNAL 9
#define BANDEAU_OUTCOME_OPTIMAL 1
#define BANDEAU_OUTCOME_HEURISTIC 2
#define BANDEAU_OUTCOME_TIME_LIMIT 3
#define BANDEAU_OUTCOME_CANCELLED 4
#define BANDEAU_OUTCOME_INFEASIBLE 5
#ifdef __cplusplus
extern "C" {
#endif // __cplusplus
const char *bandeau_version(void);
int32_t bandeau_abi_version(void);
bandeau_error *bandeau_error_new(void);
const char *bandeau_error_message(const bandeau_error *error);
void bandeau_error_free(bandeau_error *error);
const char *bandeau_status_name(bandeau_status status);
const char *bandeau_text_data(const bandeau_text *text);
size_t bandeau_text_size(const bandeau_text *text);
void bandeau_text_free(bandeau_text *text);
size_t bandeau_list_count(const bandeau_list *list);
const char *bandeau_list_item(const bandeau_list *list, size_t index);
void bandeau_list_free(bandeau_list *list);
bandeau_status bandeau_option_names(bandeau_list **names, bandeau_error *error);
bandeau_status bandeau_option_info(const char *name, const char *field, bandeau_text **text, bandeau_error *error);
bandeau_status bandeau_options_new(bandeau_options **options, bandeau_error *error);
bandeau_status bandeau_options_copy(const bandeau_options *options, uint32_t scopes, bandeau_options **copy, bandeau_error *error);
bandeau_status bandeau_options_set(bandeau_options *options, const char *name, const char *value, bandeau_error *error);
bandeau_status bandeau_options_set_number(bandeau_options *options, const char *name, double value, bandeau_error *error);
bandeau_status bandeau_options_set_rows(bandeau_options *options, const char *name, const double *values, size_t rows, size_t columns, bandeau_error *error);
bandeau_status bandeau_options_get(const bandeau_options *options, const char *name, bandeau_text **value, bandeau_error *error);
bandeau_status bandeau_options_is_set(const bandeau_options *options, const char *name, int32_t *is_set, bandeau_error *error);
void bandeau_options_free(bandeau_options *options);
bandeau_status bandeau_input_from_path(const char *path, bandeau_input **input, bandeau_error *error);
bandeau_status bandeau_input_from_bytes(const char *name, const void *bytes, size_t size, bandeau_input **input, bandeau_error *error);
bandeau_status bandeau_input_from_points(const char *name, const double *coordinates, size_t count, size_t dimensions, bandeau_input **input, bandeau_error *error);
bandeau_status bandeau_input_from_mesh(const char *name, const double *vertices, size_t vertex_count, const uint32_t *triangles, size_t triangle_count, bandeau_input **input, bandeau_error *error);
bandeau_status bandeau_input_info_json(const bandeau_input *input, const bandeau_options *options, bandeau_text **json, bandeau_error *error);
bandeau_status bandeau_input_section_svg(const bandeau_input *input, const bandeau_options *options, bandeau_text **svg, bandeau_error *error);
bandeau_status bandeau_input_files(const bandeau_input *input, const bandeau_options *options, bandeau_list **paths, bandeau_error *error);
void bandeau_input_free(bandeau_input *input);
bandeau_status bandeau_curve_from_input(const bandeau_input *input, const bandeau_options *options, bandeau_curve **curve, bandeau_error *error);
bandeau_status bandeau_curve_from_path(const char *path, const bandeau_options *options, bandeau_curve **curve, bandeau_error *error);
bandeau_status bandeau_curve_resampled(const bandeau_curve *curve, const double *spacing, bandeau_curve **resampled, bandeau_error *error);
bandeau_status bandeau_curve_points(const bandeau_curve *curve, double *buffer, size_t capacity, size_t *size, bandeau_error *error);
bandeau_status bandeau_curve_world_points(const bandeau_curve *curve, double *buffer, size_t capacity, size_t *size, bandeau_error *error);
bandeau_status bandeau_curve_frame(const bandeau_curve *curve, double *buffer, size_t capacity, size_t *size, bandeau_error *error);
bandeau_status bandeau_curve_length(const bandeau_curve *curve, double *length, bandeau_error *error);
bandeau_status bandeau_curve_warnings(const bandeau_curve *curve, bandeau_list **warnings, bandeau_error *error);
bandeau_status bandeau_curve_input_files(const bandeau_curve *curve, bandeau_list **paths, bandeau_error *error);
void bandeau_curve_free(bandeau_curve *curve);
bandeau_status bandeau_instance_new(const bandeau_curve *bone_curve, const bandeau_curve *template_curve, bandeau_instance **instance, bandeau_error *error);
bandeau_status bandeau_instance_from_case(const char *path, const bandeau_options *overrides, bandeau_instance **instance, bandeau_options **options, bandeau_error *error);
bandeau_status bandeau_instance_from_costs(size_t bone_points, const double *weights, size_t weight_count, const uint32_t *placements, const double *fit_costs, size_t placement_count, bandeau_instance **instance, bandeau_error *error);
bandeau_status bandeau_instance_prepared(const bandeau_instance *instance, const bandeau_options *options, bandeau_curve **bone_curve, bandeau_curve **template_curve, bandeau_error *error);
bandeau_status bandeau_instance_export(const bandeau_instance *instance, const bandeau_options *options, const char *format, bandeau_text **text, bandeau_error *error);
bandeau_status bandeau_instance_input_files(const bandeau_instance *instance, bandeau_list **paths, bandeau_error *error);
void bandeau_instance_free(bandeau_instance *instance);
bandeau_status bandeau_solve_files(const char *bone_path, const char *template_path, const bandeau_options *options, bandeau_plan **plan, bandeau_error *error);
bandeau_status bandeau_instance_solve(const bandeau_instance *instance, const bandeau_options *options, bandeau_plan **plan, bandeau_error *error);
bandeau_status bandeau_instance_solve_with_progress(const bandeau_instance *instance, const bandeau_options *options, bandeau_progress progress, void *context, bandeau_plan **plan, bandeau_error *error);
bandeau_status bandeau_instance_score(const bandeau_instance *instance, const bandeau_options *options, const uint32_t *pieces, size_t piece_count, bandeau_plan **plan, bandeau_error *error);
bandeau_status bandeau_plan_outcome(const bandeau_plan *plan, bandeau_outcome *outcome, bandeau_error *error);
const char *bandeau_outcome_name(bandeau_outcome outcome);
bandeau_status bandeau_plan_cost(const bandeau_plan *plan, double *cost, bandeau_error *error);
bandeau_status bandeau_plan_lower_bound(const bandeau_plan *plan, double *bound, bandeau_error *error);
bandeau_status bandeau_plan_figure(const bandeau_plan *plan, const char *name, double *value, bandeau_error *error);
bandeau_status bandeau_plan_figure_names(const bandeau_plan *plan, bandeau_list **names, bandeau_error *error);
bandeau_status bandeau_plan_cost_by_pieces(const bandeau_plan *plan, double *buffer, size_t capacity, size_t *size, bandeau_error *error);
bandeau_status bandeau_plan_piece_count(const bandeau_plan *plan, size_t *count, bandeau_error *error);
bandeau_status bandeau_plan_piece(const bandeau_plan *plan, size_t index, size_t *bone_start, size_t *bone_end, size_t *template_start, size_t *template_end, int32_t *flipped, double *fit_cost, bandeau_error *error);
bandeau_status bandeau_plan_piece_transform(const bandeau_plan *plan, size_t index, double *buffer, size_t capacity, size_t *size, bandeau_error *error);
bandeau_status bandeau_plan_curves(const bandeau_plan *plan, bandeau_curve **bone_curve, bandeau_curve **template_curve, bandeau_error *error);
bandeau_status bandeau_plan_options(const bandeau_plan *plan, bandeau_options **options, bandeau_error *error);
bandeau_status bandeau_plan_message(const bandeau_plan *plan, bandeau_text **message, bandeau_error *error);
bandeau_status bandeau_plan_warnings(const bandeau_plan *plan, bandeau_list **warnings, bandeau_error *error);
void bandeau_plan_free(bandeau_plan *plan);
bandeau_status bandeau_plan_summary(const bandeau_plan *plan, bandeau_text **text, bandeau_error *error);
bandeau_status bandeau_plan_to_json(const bandeau_plan *plan, bandeau_text **json, bandeau_error *error);
bandeau_status bandeau_plan_from_json(const char *json, bandeau_plan **plan, bandeau_error *error);
bandeau_status bandeau_plan_from_path(const char *path, bandeau_plan **plan, bandeau_error *error);
bandeau_status bandeau_plan_output_names(const bandeau_plan *plan, bandeau_list **names, bandeau_error *error);
bandeau_status bandeau_plan_output(const bandeau_plan *plan, const char *name, bandeau_text **content, bandeau_error *error);
bandeau_status bandeau_plan_write_outputs(const bandeau_plan *plan, const char *folder, bandeau_error *error);
bandeau_status bandeau_plan_input_files(const bandeau_plan *plan, bandeau_list **paths, bandeau_error *error);
bandeau_status bandeau_plan_add_input_file(bandeau_plan *plan, const char *path, bandeau_error *error);
bandeau_status bandeau_write_file(const char *path, const void *bytes, size_t size, const char *const *input_paths, size_t input_count, bandeau_error *error);
#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus
#endif
