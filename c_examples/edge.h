/* A kernel's own curve type, and how it becomes an agcd_spline. */
#ifndef EDGE_H
#define EDGE_H

#include <agcd.h>

enum { MAX_POINTS = 2048, MAX_KNOTS = MAX_POINTS + AGCD_MAX_CURVE_DEGREE + 1, MAX_NAME = 63 };

typedef struct {
    double x, y;
} Vec2;

typedef struct {
    enum { BEZIER, NURBS, ARC } kind;
    /* A Bezier curve, or a NURBS. */
    size_t count, degree, knot_count;
    Vec2 control[MAX_POINTS];
    double weights[MAX_POINTS], knots[MAX_KNOTS];
    /* An arc, with its angles in radians. */
    Vec2 centre;
    double radius, from, to;
} Shape;

/* A named curve that is ready for queries. */
typedef struct {
    char name[MAX_NAME + 1];
    agcd_spline *spline;
} Edge;

static inline agcd_status prepare(const Shape *shape, agcd_spline **spline) {
    /* An array of Vec2 is already x, y, x, y, ... */
    const agcd_curve control = {&shape->control[0].x, shape->weights, shape->count, 2};
    const double u[] = {shape->radius, 0}, v[] = {0, shape->radius};
    switch (shape->kind) {
    case BEZIER: return agcd_spline_new_chain(&control, 1, spline);
    case NURBS: return agcd_spline_new(&control, shape->degree, shape->knots, shape->knot_count, spline);
    default: return agcd_spline_new_arc(&shape->centre.x, u, v, 2, shape->from, shape->to, spline);
    }
}

#endif
