/* Draws edges and their hits as SVG. */
#ifndef EDGE_PICTURE_H
#define EDGE_PICTURE_H

#include <math.h>
#include <stdio.h>

#include "edge.h"

enum { WIDTH = 900, MOST_HEIGHT = 600, MARGIN = 50, SAMPLES_PER_SPAN = 48 };

/* From the model, where y rises, to the picture. */
typedef struct {
    Vec2 top_left;
    double scale;
} Camera;

/* A range of an edge's parameter. */
typedef struct {
    const agcd_spline *spline;
    double from, to;
} Part;

static Part whole(const Edge *edge) {
    Part part = {edge->spline, 0, 0};
    agcd_spline_domain(edge->spline, &part.from, &part.to);
    return part;
}

static Vec2 point_at(const agcd_spline *spline, double t) {
    Vec2 point = {0, 0};
    agcd_spline_evaluate(spline, &t, 1, AGCD_KNOT_AFTER, 0, &point.x);
    return point;
}

/* Gives `visit` points along a part. Each span has its own, so that no corner is cut. */
static void trace(Part part, void (*visit)(Vec2, void *), void *state) {
    agcd_spline *trimmed = NULL;
    agcd_spline_trim(part.spline, fmin(part.from, part.to), fmax(part.from, part.to), &trimmed);
    for (size_t span = 0, count; trimmed && span < agcd_spline_span_count(trimmed); span++) {
        double points[2 * (AGCD_MAX_CURVE_DEGREE + 1)], weights[AGCD_MAX_CURVE_DEGREE + 1], range[2];
        if (agcd_spline_span(trimmed, span, points, weights, AGCD_MAX_CURVE_DEGREE + 1, &count, range) != AGCD_OK) break;
        const size_t samples = count == 2 ? 1 : SAMPLES_PER_SPAN * (1 + count / 8);
        for (size_t k = span > 0; k <= samples; k++) visit(point_at(trimmed, range[0] + (range[1] - range[0]) * (double)k / (double)samples), state);
    }
    agcd_spline_free(trimmed);
}

typedef struct {
    Vec2 low, high;
} Box;

static void extend_box(Vec2 point, void *state) {
    Box *box = state;
    box->low = (Vec2){fmin(box->low.x, point.x), fmin(box->low.y, point.y)};
    box->high = (Vec2){fmax(box->high.x, point.x), fmax(box->high.y, point.y)};
}

static Vec2 project(Camera camera, Vec2 point) {
    return (Vec2){MARGIN + (point.x - camera.top_left.x) * camera.scale, MARGIN + (camera.top_left.y - point.y) * camera.scale};
}

typedef struct {
    FILE *svg;
    Camera camera;
} Canvas;

static void draw_vertex(Vec2 point, void *state) {
    const Canvas *canvas = state;
    const Vec2 at = project(canvas->camera, point);
    fprintf(canvas->svg, "%.1f,%.1f ", at.x, at.y);
}

static void draw_part(Canvas canvas, Part part, const char *style) {
    fprintf(canvas.svg, "<polyline fill='none' %s points='", style);
    trace(part, draw_vertex, &canvas);
    fputs("'/>\n", canvas.svg);
}

static void draw_text(FILE *svg, Vec2 at, const char *attributes, const char *text) {
    fprintf(svg, "<text x='%.1f' y='%.1f' %s>", at.x, at.y, attributes);
    for (; *text; text++) {
        if (*text == '<' || *text == '>' || *text == '&') fprintf(svg, "&#%d;", *text);
        else putc(*text, svg);
    }
    fputs("</text>\n", svg);
}

/* A dot for a crossing; for a tangency, a ring round its order. */
static void draw_mark(FILE *svg, Vec2 at, unsigned order) {
    const char *style = order == 1 ? "r='5' fill='#0072b2'" : "r='9' fill='white' fill-opacity='0.8' stroke='#d55e00' stroke-width='2'";
    fprintf(svg, "<circle cx='%.1f' cy='%.1f' %s/>\n", at.x, at.y, style);
    if (order > 1) fprintf(svg, "<text x='%.1f' y='%.1f' text-anchor='middle'>%u</text>\n", at.x, at.y + 4, order);
}

/* An upper bound on the width of a text. No letter is wider than the font is high, and most small ones are narrower. */
static double text_width(const char *text) {
    double width = 0;
    for (; *text; text++) {
        const int is_narrow = (*text >= '0' && *text <= '9') || (*text >= 'a' && *text <= 'z' && *text != 'm' && *text != 'w');
        width += is_narrow ? 8 : 13;
    }
    return width;
}

/* The name goes at the start of the edge, on the side that the edge does not take, and within the picture. */
static void draw_name(Canvas canvas, const Edge *edge, const char *attributes) {
    const Part part = whole(edge);
    const Vec2 start = point_at(part.spline, part.from), at = project(canvas.camera, start);
    const double clear = point_at(part.spline, part.from + 0.05 * (part.to - part.from)).y < start.y ? -8 : 22;
    const double half = text_width(edge->name) / 2;
    draw_text(canvas.svg, (Vec2){fmin(fmax(at.x, half), WIDTH - half), at.y + clear}, attributes, edge->name);
}

static void draw_picture(FILE *svg, const Edge *edges, size_t count, const agcd_hit *hits, size_t hit_count) {
    static const char *const colours[] = {"stroke='#222' stroke-width='1.5'", "stroke='#9b4f96' stroke-width='1.5'"};
    static const char overlap_style[] = "stroke='#7fd6b5' stroke-width='10' stroke-linecap='round'";
    Box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < count; i++) trace(whole(&edges[i]), extend_box, &box);
    const double scale = fmin((WIDTH - 2 * MARGIN) / (box.high.x - box.low.x), MOST_HEIGHT / (box.high.y - box.low.y));
    const Canvas canvas = {svg, {{box.low.x, box.high.y}, isfinite(scale) ? scale : 1}};
    const double legend = project(canvas.camera, box.low).y + MARGIN;

    fprintf(svg, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%.0f' font-family='sans-serif' font-size='12'>\n"
                 "<rect width='100%%' height='100%%' fill='white'/>\n", WIDTH, legend + 20);
    for (const agcd_hit *hit = hits; hit < hits + hit_count; hit++)
        if (hit->kind == AGCD_HIT_OVERLAP) {
            /* Either curve may be the one that turns back, so both are drawn. */
            draw_part(canvas, (Part){edges[hit->a].spline, hit->s, hit->s_end}, overlap_style);
            draw_part(canvas, (Part){edges[hit->b].spline, hit->t, hit->t_end}, overlap_style);
        }
    for (size_t i = 0; i < count; i++) {
        draw_part(canvas, whole(&edges[i]), colours[i % 2]);
        draw_name(canvas, &edges[i], i % 2 ? "text-anchor='middle' fill='#9b4f96'" : "text-anchor='middle'");
    }
    for (const agcd_hit *hit = hits; hit < hits + hit_count; hit++)
        if (hit->kind != AGCD_HIT_OVERLAP) draw_mark(svg, project(canvas.camera, (Vec2){hit->point[0], hit->point[1]}), hit->multiplicity);

    draw_mark(svg, (Vec2){MARGIN, legend}, 1);
    draw_text(svg, (Vec2){MARGIN + 15, legend + 4}, "", "crossing");
    draw_mark(svg, (Vec2){MARGIN + 120, legend}, 2);
    draw_text(svg, (Vec2){MARGIN + 135, legend + 4}, "", "tangency, with its order");
    fprintf(svg, "<path d='M%d %.1fh25' %s/>\n", MARGIN + 320, legend, overlap_style);
    draw_text(svg, (Vec2){MARGIN + 360, legend + 4}, "", "overlap");
    fputs("</svg>\n", svg);
}

#endif
