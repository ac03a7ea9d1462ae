/* Several results side by side: one row a mode, with the largest difference between them. */
#include "io/columns.h"
#include "io/csv_writer.h"
#include "io/digits.h"
#include "io/report.h"

/* At most eight decimals, so that three methods fit a line; the difference tells the rest. */
static int most_digits(cplx k)
{
    return 9 + (int)floor(log10(fmin(fmax(cabs(k), 1), 1e5)));
}

static void add_row(Columns *table, const Comparison *comparison, size_t index)
{
    const ComparedMode *row = &comparison->modes[index];
    columns_cell(table, "%zu", index + 1);
    columns_cell(table, "%d", row->first->azimuthal_order);
    for (size_t i = 0; i < comparison->solution_count; i++) {
        if (!row->modes[i]) {
            columns_heading(table, "not found");
            continue;
        }
        NumberText parts[2];
        digits_of_k(row->modes[i]->k, row->modes[i]->error, most_digits(row->first->k), parts);
        columns_cell(table, "%s%s%si", parts[0].text, parts[1].text[0] == '-' ? "" : "+",
                     parts[1].text);
    }
    columns_cell(table, "%s", digits_of_error(row->difference).text);
    columns_end_row(table);
}

static void write_table(Output *out, const Report *reports, const Comparison *comparison)
{
    write_title(out, &reports[0]);
    Columns table = {.out = out};
    columns_heading(&table, "mode");
    columns_heading(&table, "m");
    for (size_t i = 0; i < comparison->solution_count; i++) {
        write_summary(out, &reports[i]);
        columns_heading(&table, "k, %s", method_name(reports[i].solution->method));
    }
    columns_heading(&table, "difference");
    columns_end_row(&table);
    for (size_t i = 0; i < comparison->mode_count; i++)
        add_row(&table, comparison, i);
    output_text(out, "\n");
    if (comparison->mode_count > 0)
        columns_write(&table);
    else
        output_text(out, "No guided mode was found.\n");
}

static void write_json_row(Json *json, const Comparison *comparison, const ComparedMode *row)
{
    json_open(json, NULL, '{', JSON_ONE_LINE);
    json_open(json, "modes", '[', JSON_ONE_LINE);
    for (size_t i = 0; i < comparison->solution_count; i++)
        if (row->modes[i])
            json_count(json, NULL, (size_t)(row->modes[i] - comparison->solutions[i]->modes));
        else
            json_null(json, NULL);
    json_close(json, ']');
    json_number(json, "difference", row->difference);
    json_close(json, '}');
}

static void write_json(Output *out, const Report *reports, const Comparison *comparison)
{
    Json json = {.out = out};
    json_open(&json, NULL, '{', JSON_LINES);
    json_count(&json, "format", JSON_FORMAT);
    json_open(&json, "results", '[', JSON_LINES);
    for (size_t i = 0; i < comparison->solution_count; i++)
        write_result_json(&json, &reports[i]);
    json_close(&json, ']');
    json_open(&json, "comparison", '[', JSON_LINES);
    for (size_t i = 0; i < comparison->mode_count; i++)
        write_json_row(&json, comparison, &comparison->modes[i]);
    json_close(&json, ']');
    json_close(&json, '}');
}

static void write_csv(Output *out, const Report *reports, const Comparison *comparison)
{
    Csv csv = {.out = out};
    output_text(csv_cell(&csv), "mode,m");
    for (size_t i = 0; i < comparison->solution_count; i++) {
        const char *name = method_name(reports[i].solution->method);
        output_format(csv_cell(&csv), "%s_k_re,%s_k_im,%s_error", name, name, name);
    }
    output_text(csv_cell(&csv), "difference,title");
    csv_end_row(&csv);
    for (size_t index = 0; index < comparison->mode_count; index++) {
        const ComparedMode *row = &comparison->modes[index];
        csv_count(&csv, index + 1);
        csv_number(&csv, row->first->azimuthal_order);
        for (size_t i = 0; i < comparison->solution_count; i++) {
            csv_complex(&csv, row->modes[i] ? row->modes[i]->k : cplx_of(NAN, NAN));
            csv_number(&csv, row->modes[i] ? row->modes[i]->error : NAN);
        }
        csv_number(&csv, row->difference);
        csv_text(&csv, reports[0].problem->title);
        csv_end_row(&csv);
    }
}

void write_comparison(Output *out, const Report *reports, const Comparison *comparison,
                      sheetmode_format format)
{
    if (format == SHEETMODE_JSON)
        write_json(out, reports, comparison);
    else if (format == SHEETMODE_CSV)
        write_csv(out, reports, comparison);
    else
        write_table(out, reports, comparison);
}
