/* A kernel's own curve type, and how agcd borrows it. */
#ifndef EDGE_H
#define EDGE_H

#include <agcd.h>

enum { MAX_POINTS = AGCD_MAX_CURVE_DEGREE + 1, MAX_NAME = 63 };

typedef struct {
    double x, y;
} Vec2;

typedef struct {
    char name[MAX_NAME + 1];
    size_t line;
    size_t count;
    Vec2 control[MAX_POINTS];
    double weights[MAX_POINTS];
} Edge;

/* Nothing is copied: an array of Vec2 is already x, y, x, y, ... */
static inline agcd_curve view_of(const Edge *edge) {
    const agcd_curve view = {&edge->control[0].x, edge->weights, edge->count, 2};
    return view;
}

#endif
