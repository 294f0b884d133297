/* A libFuzzer target for the example's reader and picture. */
#define _POSIX_C_SOURCE 200809L
#include "../c_examples/edge_file.h"
#include "../c_examples/edge_picture.h"
#include "../tests/c/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *file = size ? fmemopen((void *)data, size, "rb") : NULL;
    if (!file) return 0;
    EdgeList list = {0};
    if (!read_edges(file, &list)) {
        char *text;
        size_t len, opened = 0, closed = 0;
        FILE *svg = open_memstream(&text, &len);
        draw_picture(svg, list.edges, list.count, &(agcd_hit){0}, 0);
        fclose(svg);
        for (size_t k = 0; k < len; k++) opened += text[k] == '<', closed += text[k] == '>';
        /* Each curve adds a polyline and a text element; a name adds no markup. */
        CHECK(opened == closed && opened == 14 + 3 * list.count);
        free(text);
    }
    CHECK(list.line >= 1 && list.line <= size + 1);
    free_edges(&list);
    fclose(file);
    return 0;
}
