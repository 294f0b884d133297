/* Reads edges from UTF-8 text, one to a line. A third number is a weight, and # starts a comment:
 *     arc: 1 0; 1 1 0.7071; 0 1
 * Numbers have a decimal point in every locale, because the program never calls setlocale. */
#ifndef EDGE_FILE_H
#define EDGE_FILE_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "edge.h"

enum { MAX_LINE = 8191, MAX_EDGES = 100000 };

typedef struct {
    Edge *edges;
    size_t count, capacity;
    size_t line; /* the last one read */
} EdgeList;

static const char *skip_blanks(const char *text) { return text + strspn(text, " \t"); }

/* Whether the bytes are UTF-8 that a terminal and XML both take as plain text. */
static int is_plain_text(const char *text) {
    static const unsigned long least[] = {0x20, 0xa0, 0x800, 0x10000};
    for (const unsigned char *byte = (const unsigned char *)text; *byte;) {
        const int more = *byte < 0x80 ? 0 : *byte >> 5 == 6 ? 1 : *byte >> 4 == 14 ? 2 : *byte >> 3 == 30 ? 3 : -1;
        if (more < 0) return 0;
        unsigned long code = *byte++ & (more ? 0x3fu >> more : 0x7fu);
        for (int k = 0; k < more; k++) {
            if (*byte >> 6 != 2) return 0;
            code = code << 6 | (*byte++ & 0x3fu);
        }
        const int is_character = code >> 11 != 0xd800 >> 11 && code >> 1 != 0xfffe >> 1 && code <= 0x10ffff;
        if (code < least[more] || code == 0x7f || !is_character) return 0;
    }
    return 1;
}

/* Each of these functions returns NULL, or what is wrong. */
static const char *parse_name(const char *text, size_t len, char *name) {
    while (len && strchr(" \t", text[len - 1])) len--;
    if (len == 0) return "the name before ':' is empty";
    if (len > MAX_NAME) return "the name is longer than 63 bytes";
    for (size_t k = 0; k < len; k++) name[k] = text[k] == '\t' ? ' ' : text[k];
    name[len] = '\0';
    return is_plain_text(name) ? NULL : "the name has a control character, or the file is not saved as UTF-8";
}

static const char *parse_edge(const char *text, Edge *edge) {
    const char *colon = strchr(text, ':');
    if (!colon) return "expected a name and ':' before the points";
    const char *fault = parse_name(text, (size_t)(colon - text), edge->name);
    if (fault) return fault;
    edge->count = 0;
    for (text = skip_blanks(colon + 1); *text; text = skip_blanks(text + (*text == ';'))) {
        double numbers[3] = {0, 0, 1};
        size_t count = 0;
        while (*text && *text != ';') {
            char *end;
            const double number = strtod(text, &end);
            if (*end == ',') return "found a comma; numbers take a decimal point, and ';' parts the points";
            if ((unsigned char)*end >= 0x80) return "found a character that is not ASCII among the numbers";
            if (end == text || !strchr(" \t;", *end)) return "expected a number";
            if (!(fabs(number) <= 1e100)) return "a number is not finite, or is beyond 1e100";
            if (count == 3) return "a point has more than x, y and a weight; is a ';' missing?";
            numbers[count++] = number;
            text = skip_blanks(end);
        }
        if (count < 2) return "a point needs both x and y";
        if (numbers[2] <= 0) return "a weight must be positive";
        if (edge->count == MAX_POINTS) return "there are more than 65 control points";
        edge->control[edge->count] = (Vec2){numbers[0], numbers[1]};
        edge->weights[edge->count++] = numbers[2];
    }
    return edge->count ? NULL : "there are no points after the name";
}

/* Reads up to LF, CRLF or CR, and leaves out the comment. */
static const char *read_line(FILE *file, char *line) {
    size_t len = 0;
    int byte, in_comment = 0;
    while ((byte = getc(file)) != EOF && byte != '\n' && byte != '\r') {
        if (byte == 0) return "found a zero byte; the file is binary or UTF-16, and must be saved as UTF-8";
        if ((in_comment |= byte == '#')) continue;
        if (len == MAX_LINE) return "the line is longer than 8191 bytes";
        line[len++] = (char)byte;
    }
    if (byte == '\r' && (byte = getc(file)) != '\n' && byte != EOF) ungetc(byte, file);
    line[len] = '\0';
    if (!strncmp(line, "\xff\xfe", 2) || !strncmp(line, "\xfe\xff", 2)) return "the file is UTF-16; save it as UTF-8";
    return ferror(file) ? "the file cannot be read" : NULL;
}

/* The caller frees list->edges, after a failure too. */
static const char *read_edges(FILE *file, EdgeList *list) {
    char line[MAX_LINE + 1];
    while (!feof(file)) {
        list->line++;
        const char *fault = read_line(file, line);
        if (fault) return fault;
        const char *text = skip_blanks(line + (strncmp(line, "\xef\xbb\xbf", 3) ? 0 : 3));
        if (!*text) continue;
        if (list->count == MAX_EDGES) return "there are more than 100000 curves";
        if (list->count == list->capacity) {
            Edge *grown = realloc(list->edges, (2 * list->capacity + 1) * sizeof *grown);
            if (!grown) return "out of memory";
            list->edges = grown;
            list->capacity = 2 * list->capacity + 1;
        }
        if ((fault = parse_edge(text, &list->edges[list->count]))) return fault;
        list->edges[list->count++].line = list->line;
    }
    return list->count ? NULL : "the file has no curves";
}

#endif
