/* Draws edges and their hits as SVG. */
#ifndef EDGE_PICTURE_H
#define EDGE_PICTURE_H

#include <math.h>
#include <stdio.h>

#include "edge.h"

enum { WIDTH = 900, MOST_HEIGHT = 600, MARGIN = 50, SAMPLES = 96 };

/* From the model, where y rises, to the picture. */
typedef struct {
    Vec2 top_left;
    double scale;
} Camera;

/* De Casteljau's algorithm, with weights. */
static Vec2 point_at(const Edge *edge, double t) {
    Edge work = *edge;
    for (size_t len = edge->count - 1; len > 0; len--)
        for (size_t k = 0; k < len; k++) {
            Vec2 *point = &work.control[k];
            work.weights[k] = (1 - t) * work.weights[k] + t * work.weights[k + 1];
            const double share = work.weights[k] > 0 ? t * work.weights[k + 1] / work.weights[k] : t;
            *point = (Vec2){point->x + share * (point[1].x - point->x), point->y + share * (point[1].y - point->y)};
        }
    return work.control[0];
}

static Vec2 project(Camera camera, Vec2 point) {
    return (Vec2){MARGIN + (point.x - camera.top_left.x) * camera.scale, MARGIN + (camera.top_left.y - point.y) * camera.scale};
}

static void draw_part(FILE *svg, Camera camera, const Edge *edge, double from, double to, const char *style) {
    fprintf(svg, "<polyline fill='none' %s points='", style);
    for (int k = 0; k <= SAMPLES; k++) {
        const Vec2 at = project(camera, point_at(edge, from + (to - from) * k / SAMPLES));
        fprintf(svg, "%.1f,%.1f ", at.x, at.y);
    }
    fputs("'/>\n", svg);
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

static void draw_picture(FILE *svg, const Edge *edges, size_t count, const agcd_hit *hits, size_t hit_count) {
    static const char *const colours[] = {"stroke='#222' stroke-width='1.5'", "stroke='#9b4f96' stroke-width='1.5'"};
    static const char overlap_style[] = "stroke='#7fd6b5' stroke-width='10' stroke-linecap='round'";
    Vec2 low = edges[0].control[0], high = low;
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k <= SAMPLES; k++) {
            const Vec2 point = point_at(&edges[i], (double)k / SAMPLES);
            low = (Vec2){fmin(low.x, point.x), fmin(low.y, point.y)};
            high = (Vec2){fmax(high.x, point.x), fmax(high.y, point.y)};
        }
    const double scale = fmin((WIDTH - 2 * MARGIN) / (high.x - low.x), MOST_HEIGHT / (high.y - low.y));
    const Camera camera = {{low.x, high.y}, isfinite(scale) ? scale : 1};
    const double legend = project(camera, low).y + MARGIN;

    fprintf(svg, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%.0f' font-family='sans-serif' font-size='12'>\n"
                 "<rect width='100%%' height='100%%' fill='white'/>\n", WIDTH, legend + 20);
    for (const agcd_hit *hit = hits; hit < hits + hit_count; hit++)
        if (hit->kind == AGCD_HIT_OVERLAP) {
            /* Either curve may be the one that turns back, so both are drawn. */
            draw_part(svg, camera, &edges[hit->a], hit->s, hit->s_end, overlap_style);
            draw_part(svg, camera, &edges[hit->b], hit->t, hit->t_end, overlap_style);
        }
    for (size_t i = 0; i < count; i++) {
        const Vec2 start = project(camera, edges[i].control[0]);
        draw_part(svg, camera, &edges[i], 0, 1, colours[i % 2]);
        const double clear = point_at(&edges[i], 0.05).y < edges[i].control[0].y ? -8 : 18;
        draw_text(svg, (Vec2){start.x, start.y + clear}, i % 2 ? "text-anchor='middle' fill='#9b4f96'" : "text-anchor='middle'", edges[i].name);
    }
    for (const agcd_hit *hit = hits; hit < hits + hit_count; hit++)
        if (hit->kind != AGCD_HIT_OVERLAP) draw_mark(svg, project(camera, (Vec2){hit->point[0], hit->point[1]}), hit->multiplicity);

    draw_mark(svg, (Vec2){MARGIN, legend}, 1);
    draw_text(svg, (Vec2){MARGIN + 15, legend + 4}, "", "crossing");
    draw_mark(svg, (Vec2){MARGIN + 120, legend}, 2);
    draw_text(svg, (Vec2){MARGIN + 135, legend + 4}, "", "tangency, with its order");
    fprintf(svg, "<path d='M%d %.1fh25' %s/>\n", MARGIN + 320, legend, overlap_style);
    draw_text(svg, (Vec2){MARGIN + 360, legend + 4}, "", "overlap");
    fputs("</svg>\n", svg);
}

#endif
