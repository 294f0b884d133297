/* Lines and names of UTF-8 text, as people save it. */
#ifndef EDGE_TEXT_H
#define EDGE_TEXT_H

#include <stdio.h>
#include <string.h>

#include "edge.h"

enum { MAX_LINE = 131071 };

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

/* Reads up to LF, CRLF or CR. */
static const char *read_line(FILE *file, char *line) {
    size_t len = 0;
    int byte;
    while ((byte = getc(file)) != EOF && byte != '\n' && byte != '\r') {
        if (byte == 0) return "found a zero byte; the file is binary or UTF-16, and must be saved as UTF-8";
        if (len == MAX_LINE) return "the line is longer than 131071 bytes";
        line[len++] = (char)byte;
    }
    if (byte == '\r' && (byte = getc(file)) != '\n' && byte != EOF) ungetc(byte, file);
    line[len] = '\0';
    if (!strncmp(line, "\xff\xfe", 2) || !strncmp(line, "\xfe\xff", 2)) return "the file is UTF-16; save it as UTF-8";
    return ferror(file) ? "the file cannot be read" : NULL;
}

/* The line without its byte-order mark and its comment. A # starts a comment, except within a name, or
 * before a number that is a name, as in STEP files: "#12:". */
static const char *content_of(char *line) {
    char *text = line + (strncmp(line, "\xef\xbb\xbf", 3) ? 0 : 3);
    text += strspn(text, " \t");
    const size_t digits = *text == '#' ? strspn(text + 1, "0123456789") : 0;
    const int has_name = *text != '#' || (digits && *skip_blanks(text + 1 + digits) == ':');
    char *colon = has_name ? strchr(text, ':') : NULL;
    char *comment = strchr(colon ? colon : text, '#');
    if (comment) *comment = '\0';
    return text;
}

#endif
