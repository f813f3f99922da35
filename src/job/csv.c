#include "job/csv.h"

#include "job/scanner.h"

static void skip_spaces(kh_scanner *in, char separator) {
    kh_scan_to(in, in->at + strspn(in->at, separator == '\t' ? " " : " \t"));
}

static kh_status read_cell(kh_node **cell, kh_scanner *in, char separator) {
    skip_spaces(in, separator);
    const char stops[] = {separator, '\n', 0};
    bool is_quoted = *in->at == '"';
    kh_scan_to(in, in->at + is_quoted);
    size_t length = strcspn(in->at, is_quoted ? "\"\n" : stops), kept = length;
    if (is_quoted && in->at[length] != '"')
        return KH_FAIL(in->error, KH_INVALID, in->place, "this quotation mark is not closed on its line");
    while (kept && strchr(" \t", in->at[kept - 1]))
        kept--;
    KH_SCRATCH(scratch);
    char *text = kh_format(scratch, "%.*s", (int)kept, in->at);
    for (char *comma = text; separator != ',' && (comma = strchr(comma, ','));)
        *comma = '.';
    *cell = kh_scalar_new(in->pool, in->source, in->place, text, (long)kept);
    kh_scan_to(in, in->at + length + is_quoted);
    skip_spaces(in, separator);
    return strchr(stops, *in->at)
               ? KH_OK
               : KH_FAIL(in->error, KH_INVALID, in->place, "the cell goes on after its quotation marks");
}

/* Spreadsheets pad a row with empty cells. */
static kh_status read_row(kh_node **row, kh_scanner *in, char separator) {
    *row = kh_collection_new(in->pool, in->source, KH_LIST, in->place);
    for (bool goes_on = true; goes_on; kh_scan_to(in, in->at + (*in->at != 0))) {
        kh_node *cell;
        KH_TRY(read_cell(&cell, in, separator));
        kh_node_add(in->pool, *row, cell);
        goes_on = *in->at == separator;
    }
    while ((*row)->count && !*(*row)->items[(*row)->count - 1]->text)
        (*row)->count--;
    return KH_OK;
}

kh_status kh_csv_read(kh_node **rows, kh_pool *pool, const kh_source *source, kh_error *error) {
    const char *header = source->text + strspn(source->text, " \n"), *first = header + strcspn(header, ",;\t\n");
    /* A lone column has no separator, and may have decimal commas. */
    const char *separator = *first && *first != '\n' ? first : ";";
    kh_scanner in = {pool, source, error, source->text, {1, 1}};
    *rows = kh_collection_new(pool, source, KH_LIST, in.place);
    while (*in.at) {
        kh_node *row;
        KH_TRY(read_row(&row, &in, *separator));
        if (row->count)
            kh_node_add(pool, *rows, row);
    }
    return KH_OK;
}
