/* agcd: approximate GCD and roots of Bernstein polynomials; intersection of curves and surfaces.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 * Generated from src/ffi by `make header`; edit the source, not this file.
 *
 * These rules hold for every function.
 *
 * Errors     A call returns AGCD_OK or a status, and agcd_last_error() then names the argument at
 *            fault. A failed call sets its `out` handle to NULL, and its `count` or `hits` to
 *            empty. An accessor that fails returns NULL with a length of 0, or NaN. No call
 *            prints or unwinds. A length over a limit is refused before the array is read.
 * Ownership  Inputs are borrowed for the call only. Each handle has one _free function, which
 *            accepts NULL. An array from an accessor belongs to its handle.
 * Threads    Any number of threads may share inputs and const handles. A handle that is not const
 *            needs one thread at a time. No thread that a call starts outlives it. A call needs
 *            under 256 KiB of stack.
 * Arithmetic On x86-64 and aarch64, results do not depend on the caller's floating-point traps,
 *            rounding mode or flush-to-zero, and that state is restored.
 * Units      A polynomial is an array of degree + 1 coefficients. Roots are in units of x, on the
 *            interval of the options. Curve tolerances are distances in model units.
 * Limits     Degree 1000 in a Bernstein basis and 2048 in the power basis; 1024 polynomials whose
 *            squared lengths add up to 10^7; curves of degree 64; splines of 10^8 points;
 *            surfaces of degree 32 and 2^24 points.
 */

#ifndef AGCD_H
#define AGCD_H

#include <stddef.h>
#include <stdint.h>

/* On Windows, define AGCD_STATIC when linking the static library. */
#if defined(_WIN32) && !defined(AGCD_STATIC)
#define AGCD_API __declspec(dllimport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define AGCD_API __attribute__((visibility("default")))
#else
#define AGCD_API
#endif

// The number in the soname. Programs built against one release run with every later one that has
// the same number.
#define AGCD_ABI_VERSION 1

// |P - P~| <= value * |P| for each input. The value is below 1.
#define AGCD_TOLERANCE_RELATIVE 0

// |P - P~| <= value. Under the infinity norm this bounds a Bernstein polynomial on its interval.
#define AGCD_TOLERANCE_ABSOLUTE 1

// The paper's sigma, in units of x: roots within sigma cluster, and clusters within 2 sigma match.
#define AGCD_TOLERANCE_ROOT 2

// alpha_i = 1.
#define AGCD_WEIGHTS_UNIFORM 0

// alpha_i = 1/|p_i|, as in the paper. Zeros stay zero.
#define AGCD_WEIGHTS_PROPORTIONAL 1

// alpha_i = 1/h_i, where h is the Newton polygon: the least log-concave sequence above |p_i|. In the
// power basis the answer then does not depend on the unit of x, so choose this with your tolerance.
// Zeros at either end stay zero.
#define AGCD_WEIGHTS_UNIT_FREE 2

// Aberth's iteration, with the pencil where that cannot be verified.
#define AGCD_ROOT_FINDER_AUTO 0

// The paper's companion pencil, for at most the work of two inputs of degree 1000.
#define AGCD_ROOT_FINDER_PENCIL 1

// Bernstein polynomials on the interval.
#define AGCD_BASIS_BERNSTEIN 0

// Powers of x, constant term first.
#define AGCD_BASIS_POWER 1

// The highest degree of a curve.
#define AGCD_MAX_CURVE_DEGREE 64

// The curves meet at a point, at an angle.
#define AGCD_HIT_TRANSVERSAL 0

// The curves meet at a point, with a common tangent.
#define AGCD_HIT_TANGENT 1

// The curves meet along a stretch that they share. For two Bezier curves, it runs from an end to an end.
#define AGCD_HIT_OVERLAP 2

// At a knot, take the derivatives of the span that starts there.
#define AGCD_KNOT_AFTER 0

// At a knot, take the derivatives of the span that ends there.
#define AGCD_KNOT_BEFORE 1

// There is no side: A ends there, or the curves are in space.
#define AGCD_SIDE_NONE 0

// The left of B, looking along it; or the side of a plane that its normal points to.
#define AGCD_SIDE_LEFT 1

// The right of B, looking along it.
#define AGCD_SIDE_RIGHT -1

// Inside is where the winding number is not 0. A hole runs the other way round from its outline.
#define AGCD_FILL_NONZERO 0

// Inside is where the winding number is odd.
#define AGCD_FILL_EVEN_ODD 1

// The point is outside. That includes an edge that two loops share, if the region is on neither side of it.
#define AGCD_LOCATION_OUTSIDE 0

// The point is inside. That includes a seam, and an edge that has the region on both its sides.
#define AGCD_LOCATION_INSIDE 1

// The point is within the tolerance of the region's edge.
#define AGCD_LOCATION_ON_EDGE 2

// The highest degree of a surface, in each parameter.
#define AGCD_MAX_SURFACE_DEGREE 32

// A surface's first parameter.
#define AGCD_PARAMETER_U 0

// A surface's second parameter.
#define AGCD_PARAMETER_V 1

// The surface ends there.
#define AGCD_BORDER_OPEN 0

// The opposite border coincides with this one, and the parameter repeats.
#define AGCD_BORDER_SEAM 1

// The border is one point.
#define AGCD_BORDER_POLE 2

// The outcome of each problem of a batch. The answers agree with single calls within their
// accuracy, and do not depend on the other problems or on the number of threads.
typedef struct agcd_batch agcd_batch;

// A list of hits, sorted by a, b and s. Each call replaces its contents and keeps its memory, so
// that ordinary calls allocate nothing.
typedef struct agcd_hits agcd_hits;

// Settings for the polynomial calls. NULL means the defaults: the Bernstein basis on [0, 1], a
// relative tolerance of 1e-10, the 2-norm and uniform weights. Distances use the weighted norm
// |v| = (sum |alpha_i v_i|^r)^(1/r) on the coefficients. In the power basis, while no tolerance,
// degree or weights are set, changes must also stay within 1e-10 under AGCD_WEIGHTS_UNIT_FREE. A
// setter that fails changes nothing.
typedef struct agcd_options agcd_options;

// What closed plane splines enclose, by a fill rule. They may touch, cross and share edges. It is copied and prepared
// once, then shared by any number of threads.
typedef struct agcd_region agcd_region;

// An approximate GCD. In its accessors, `which` is an input's place in the call: 0 for P and 1 for
// Q. Most of them compute their answer when first asked, and so can fail.
typedef struct agcd_result agcd_result;

// The roots of one polynomial.
typedef struct agcd_roots agcd_roots;

// A graph that covers each contact once. A branch runs on through knots, creases and seams, and ends only at a vertex: on a
// border, at a pole, or where the surfaces are tangent. A vertex that no branch names is an isolated contact.
typedef struct agcd_section agcd_section;

// The sections of many surfaces by many planes.
typedef struct agcd_slices agcd_slices;

// A whole curve with the caller's own parameter, copied and prepared once, then shared by any number of
// threads. It is closed if its ends coincide within rounding. The parameter of a closed curve repeats, with
// the length of its domain as the period.
typedef struct agcd_spline agcd_spline;

// A whole surface S(u, v) with the caller's own parameters, copied and prepared once, then shared by any number
// of threads. Its normal is S_u x S_v. Where two opposite borders coincide within rounding they are a seam, and that
// parameter repeats. A border that is one point is a pole. A `range` is {u_from, u_to, v_from, v_to}.
typedef struct agcd_surface agcd_surface;

// AGCD_OK or an AGCD_ERROR_ constant. Later releases may add others.
typedef int32_t agcd_status;

// A root, in units of x. Lists are sorted by re, then im, and hold both of a conjugate pair.
typedef struct agcd_root {
  double re;
  // Exactly 0 for a real root.
  double im;
  size_t multiplicity;
} agcd_root;

// A borrowed polynomial.
typedef struct agcd_poly {
  const double *coefficients;
  // The degree + 1.
  size_t len;
} agcd_poly;

// One connected piece of {(s, t) : |A(s) - B(t)| <= tolerance}.
typedef struct agcd_hit {
  // An AGCD_HIT_ constant.
  int32_t kind;
  // The highest order of contact that a change within the tolerance explains: 1 for a crossing,
  // 2 to 16 for a tangency, and 0 for an overlap.
  uint32_t multiplicity;
  // The index of curve A: 0 for a pair and for a self-intersection.
  size_t a;
  // The index of curve B: 1 for a pair, and 0 for a self-intersection.
  size_t b;
  // The parameter on A. It is exactly an end of the domain where end points coincide, and so is t.
  double s;
  // The parameter on B.
  double t;
  // Where an overlap ends on A, above s; otherwise s.
  double s_end;
  // Where an overlap ends on B, below t if B runs against A; otherwise t.
  double t_end;
  // A(s). In the plane, the last is 0.
  double point[3];
  // |A(s) - B(t)|
  double gap;
} agcd_hit;

// A borrowed Bezier curve.
typedef struct agcd_curve {
  // `count` control points of `dimension` doubles each: Cartesian, not multiplied by their weights.
  const double *points;
  // NULL for a polynomial curve; or `count` positive weights, within a factor of 1e8 of each other.
  const double *weights;
  // The degree + 1.
  size_t count;
  // 2 or 3. A spline may also have 1.
  size_t dimension;
} agcd_curve;

// Hears the share of the work that is done, which rises from 0 to 1, and returns nonzero to cancel.
// It runs on the caller's thread, in the caller's floating-point mode. It must return normally,
// and must not use the `hits` of its call.
typedef int32_t (*agcd_progress)(double done, void *user);

// How A passes through a hit. The two ranges hold the hit, and are the extent of its piece: each end is a
// curve's end, or is where the gap is between half the tolerance and twice it. On a closed curve they may
// run on past the seam. A crosses B if `before` and `after` are opposite.
typedef struct agcd_passage {
  // Where A comes within the tolerance.
  double s_from;
  // Where A leaves it.
  double s_to;
  // Where B comes within the tolerance.
  double t_from;
  // Where B leaves it.
  double t_to;
  // The AGCD_SIDE_ of B on which A is before s_from.
  int32_t before;
  // The AGCD_SIDE_ of B on which A is after s_to.
  int32_t after;
} agcd_passage;

// One axis of a region, which may be a parameter of a surface.
typedef struct agcd_axis {
  // Along this axis, a call's tolerance is multiplied by this. For a parameter of a surface, give its change over a
  // unit of length: tolerances are then distances in space.
  double tolerance_factor;
  // The region repeats along this axis with this period; or 0.
  double period;
} agcd_axis;

// A range of a curve's parameter. `left` and `right` are 1 where the region is on that side of the curve, and
// otherwise 0; so they are unequal only along the region's edge.
typedef struct agcd_stretch {
  // Where it starts.
  double from;
  // Where it ends, and the next starts.
  double to;
  // Whether the region is on the curve's left.
  int32_t left;
  // Whether it is on its right.
  int32_t right;
} agcd_stretch;

// A borrowed net of up to 2^24 control points.
typedef struct agcd_net {
  // Point (i, j) starts at 3 * (i * count_v + j), and is not multiplied by its weight.
  const double *points;
  // One for each point, positive and within a factor of 1e8 of each other; or NULL.
  const double *weights;
  // The number of points along u.
  size_t count_u;
  // The number of points along v.
  size_t count_v;
} agcd_net;

// Where an elementary surface stands. With Z along `axis`, X along the part of `reference` across that, and
// Y = Z x X, the direction at an angle u is R(u) = X cos u + Y sin u. A NULL placement has the coordinate axes.
typedef struct agcd_placement {
  // O
  double origin[3];
  // Of any length.
  double axis[3];
  // Of any length. It need not be at a right angle to the axis.
  double reference[3];
} agcd_placement;

// origin + s * direction, for s from 0 on.
typedef struct agcd_ray {
  // Where it starts.
  double origin[3];
  // Of any length but 0.
  double direction[3];
} agcd_ray;

// Where a hit is on its surface, in the domain.
typedef struct agcd_surface_hit {
  // The first parameter at the hit's s.
  double u;
  // The second.
  double v;
  // The first parameter at the hit's s_end.
  double u_end;
  // The second.
  double v_end;
} agcd_surface_hit;

// A point of a section.
typedef struct agcd_vertex {
  // Within the tolerance of both.
  double point[3];
  // Its u and v on A, in the domain.
  double on_a[2];
  // Those on B; zeros for a plane.
  double on_b[2];
} agcd_vertex;

// Three splines with one parameter, which the section owns. At each value of it, `space` is within the tolerance of
// A(on_a) and of B(on_b). At a seam, on_a and on_b pass the end of the domain and stay continuous.
typedef struct agcd_branch {
  // AGCD_HIT_TRANSVERSAL: the surfaces cross, and it runs along A's normal x B's normal. AGCD_HIT_TANGENT: they are
  // tangent all along it. AGCD_HIT_OVERLAP: it bounds an area that they share, which is on its left in A's parameters.
  int32_t kind;
  // The index of the vertex at its start.
  size_t from;
  // That at its end; the same, if it is closed.
  size_t to;
  // A straight line has one span of degree 1, and a circle or an ellipse is an arc with the angle as its parameter.
  const struct agcd_spline *space;
  // In A's parameters.
  const struct agcd_spline *on_a;
  // In B's; NULL for a plane.
  const struct agcd_spline *on_b;
} agcd_branch;

// Parallel planes, and how closely surfaces are cut by them.
typedef struct agcd_slicing {
  // Heights are measured from here.
  double origin[3];
  // The planes' normal, of any length.
  double normal[3];
  // Of each plane, in model units and in any order.
  const double *heights;
  // Their number, up to 1e8.
  size_t count;
  // As for agcd_surface_intersect.
  double tolerance;
  // As for agcd_surface_intersect_with_fit.
  double fit;
} agcd_slicing;

// Where one plane meets one surface.
typedef struct agcd_slice {
  // The index of the plane's height.
  size_t plane;
  // The index of the surface.
  size_t surface;
  // It is not empty, and belongs to the agcd_slices.
  const struct agcd_section *section;
} agcd_slice;

// Success.
#define AGCD_OK 0

// An argument is NULL, empty, not finite, out of range or inconsistent with another.
#define AGCD_ERROR_INVALID_ARGUMENT 1

// An argument is larger than a documented limit.
#define AGCD_ERROR_LIMIT 2

// No answer could be verified within the bound on work.
#define AGCD_ERROR_NO_CONVERGENCE 3

// Memory could not be allocated.
#define AGCD_ERROR_OUT_OF_MEMORY 4

// A defect in this library.
#define AGCD_ERROR_INTERNAL 5

// The progress callback asked to stop.
#define AGCD_ERROR_CANCELLED 6

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The release of the library that is loaded, such as "0.1.0". The string is static.
AGCD_API const char *agcd_version(void);

// The name of a status constant, such as "AGCD_ERROR_LIMIT". The string is static.
AGCD_API const char *agcd_status_name(agcd_status status);

// This thread's last failure, or "" before the first. Never NULL. The next failure on this thread
// overwrites it; a success leaves it alone.
AGCD_API const char *agcd_last_error(void);

// The status of the failure that agcd_last_error() describes, or AGCD_OK before the first. It tells
// why an accessor returned NULL or NaN.
AGCD_API agcd_status agcd_last_status(void);

// New options with the defaults, or NULL if memory runs out.
AGCD_API struct agcd_options *agcd_options_new(void);

// A copy of `options`, or of the defaults for NULL. It is NULL if memory runs out.
AGCD_API struct agcd_options *agcd_options_copy(const struct agcd_options *options);

// Frees options. Results do not refer to them.
AGCD_API void agcd_options_free(struct agcd_options *options);

// Sets a tolerance of an AGCD_TOLERANCE_ kind, and drops a fixed degree. A coefficient tolerance
// below rounding error, 4 * DBL_EPSILON * |P|, is raised to that.
AGCD_API
agcd_status agcd_options_set_tolerance(struct agcd_options *options,
                                       int32_t kind,
                                       double value);

// In place of a tolerance, asks for the nearest inputs that share a divisor of this degree. The
// largest relative distance is minimised. Root finding ignores this.
AGCD_API agcd_status agcd_options_set_degree(struct agcd_options *options, size_t degree);

// Sets the AGCD_BASIS_ of the inputs and of the results.
AGCD_API agcd_status agcd_options_set_basis(struct agcd_options *options, int32_t basis);

// Sets the interval of the Bernstein basis, with a < b. agcd_real_roots searches it in either basis.
AGCD_API
agcd_status agcd_options_set_interval(struct agcd_options *options,
                                      double a,
                                      double b);

// Sets r in the norm: at least 1, or INFINITY.
AGCD_API agcd_status agcd_options_set_norm(struct agcd_options *options, double r);

// Sets the AGCD_WEIGHTS_ of the inputs that have none of their own.
AGCD_API agcd_status agcd_options_set_weighting(struct agcd_options *options, int32_t weighting);

// Gives input `which` one positive weight for each coefficient; they are copied. INFINITY pins a
// coefficient, which then does not move and is left out of |P|. A `len` of 0 removes the weights.
AGCD_API
agcd_status agcd_options_set_weights(struct agcd_options *options,
                                     size_t which,
                                     const double *alpha,
                                     size_t len);

// Sets the AGCD_ROOT_FINDER_.
AGCD_API agcd_status agcd_options_set_root_finder(struct agcd_options *options, int32_t finder);

// Under a root tolerance, a nonzero `pin` keeps the unmatched clusters as roots of the nearby
// polynomials, as step 5 of the paper does. By default they move wherever that brings the
// coefficients nearest.
AGCD_API agcd_status agcd_options_set_pin_other_roots(struct agcd_options *options, int32_t pin);

// Writes the value of `p` at `x`, in the basis and on the interval of `options`.
AGCD_API
agcd_status agcd_evaluate(const double *p,
                          size_t len,
                          const struct agcd_options *options,
                          double x,
                          double *value);

// Finds all the finite roots of `p`. Under a coefficient tolerance they are the roots of the
// polynomial within it that has the fewest distinct roots found. Under a root tolerance they are
// clusters; 0 merges only equal roots. A polynomial that is zero within the tolerance is refused.
AGCD_API
agcd_status agcd_find_roots(const double *p,
                            size_t len,
                            const struct agcd_options *options,
                            struct agcd_roots **out);

// The roots, and in `count` their number.
AGCD_API const struct agcd_root *agcd_roots_data(const struct agcd_roots *roots, size_t *count);

// Frees roots.
AGCD_API void agcd_roots_free(struct agcd_roots *roots);

// Writes the real roots of `p` on the closed interval of `options` to `roots`, in order, and their
// number to `count`. `capacity` must be at least the degree. The noise at a point is the most that
// `p` changes there if every coefficient moves as far as the tolerance lets it. Each connected stretch
// on which `p` is within the noise gives one root, so double roots and roots at the ends are kept. Up
// to degree 32 nothing is allocated. Under a root tolerance this selects from agcd_find_roots, and
// adds any stretch within rounding that has no root near it.
AGCD_API
agcd_status agcd_real_roots(const double *p,
                            size_t len,
                            const struct agcd_options *options,
                            struct agcd_root *roots,
                            size_t capacity,
                            size_t *count);

// Finds the approximate GCD of `p` and `q`. Under a coefficient tolerance it has the highest
// degree found for which every input is verified to be within the tolerance of gcd * cofactor. A
// root at infinity is never common: a quadratic stored as a cubic is a quadratic.
AGCD_API
agcd_status agcd_compute(const double *p,
                         size_t p_len,
                         const double *q,
                         size_t q_len,
                         const struct agcd_options *options,
                         struct agcd_result **out);

// As agcd_compute, for 1 to 1024 polynomials. One that is zero, or within an absolute tolerance
// of zero, is divided by anything; they must not all be.
AGCD_API
agcd_status agcd_compute_many(const struct agcd_poly *polys,
                              size_t count,
                              const struct agcd_options *options,
                              struct agcd_result **out);

// Frees a result and every array that it lent.
AGCD_API void agcd_result_free(struct agcd_result *result);

// The degree of the divisor: 0 for coprime inputs, and for a NULL result.
AGCD_API size_t agcd_result_degree(const struct agcd_result *result);

// The divisor's degree + 1 coefficients. The largest magnitude is 1, and the last nonzero one is positive.
AGCD_API
const double *agcd_result_gcd(const struct agcd_result *result,
                              size_t *len);

// The divisor's roots. Under a coefficient tolerance, roots merge if the inputs stay within it;
// they are then those of a nearby divisor.
AGCD_API const struct agcd_root *agcd_result_roots(const struct agcd_result *result, size_t *count);

// The polynomial near an input that the divisor divides: gcd * cofactor, as long as the input.
AGCD_API
const double *agcd_result_nearby(const struct agcd_result *result,
                                 size_t which,
                                 size_t *len);

// An input's cofactor: shorter than the input by the degree, but never empty.
AGCD_API
const double *agcd_result_cofactor(const struct agcd_result *result,
                                   size_t which,
                                   size_t *len);

// |P - P~| for an input, in the chosen norm and weights.
AGCD_API double agcd_result_distance(const struct agcd_result *result, size_t which);

// The paper's rho(P, P~): the r-norm, unweighted, of how far the roots moved under their best
// matching. It is 0 for an input that is zero within the tolerance.
AGCD_API double agcd_result_root_distance(const struct agcd_result *result, size_t which);

// To first order, the most that the divisor's direction turns for a relative change of the inputs
// in their weighted 2-norms. It is 0 at degree 0, and huge if a higher degree is near.
AGCD_API double agcd_result_condition(const struct agcd_result *result);

// 1 if a higher degree is proved impossible within the coefficient tolerance, 0 if that is not
// proved, and -1 on failure. It is 0 where noise was taken for degree elevation. Without such a
// tolerance, 1 only if an input has no higher degree.
AGCD_API int32_t agcd_result_is_maximal(const struct agcd_result *result);

// The degree that an input was taken to have, or -1 on failure. It is below the stored one if the
// input is degree-elevated, exactly or within its noise.
AGCD_API int32_t agcd_result_input_degree(const struct agcd_result *result, size_t which);

// 1 if the bound on work ended the search while it had more to try, 0 if not, and -1 on failure. A
// higher degree may then exist or, for a fixed degree, nearer inputs.
AGCD_API int32_t agcd_result_is_cut_short(const struct agcd_result *result);

// The clusters of an input's roots; none for a zero input. Needs a root tolerance.
AGCD_API
const struct agcd_root *agcd_result_clusters(const struct agcd_result *result,
                                             size_t which,
                                             size_t *count);

// The cluster of an input that each common root came from: one entry for each degree, in the order
// of agcd_result_roots. Entries at the same place for P and Q are a matched pair. A zero input has
// none. Needs a root tolerance.
AGCD_API
const struct agcd_root *agcd_result_matched(const struct agcd_result *result,
                                            size_t which,
                                            size_t *count);

// agcd_find_roots for each of up to 1e9 polynomials. Up to degree 8 they are solved one to a vector
// lane. A bad problem fails alone, and the call succeeds. `threads` is 1 to stay on the caller's
// thread, or 0 for one on each core.
AGCD_API
agcd_status agcd_find_roots_batch(const struct agcd_poly *polys,
                                  size_t count,
                                  const struct agcd_options *options,
                                  size_t threads,
                                  struct agcd_batch **out);

// The divisor that agcd_compute finds for each pair p[i], q[i]; otherwise as agcd_find_roots_batch.
AGCD_API
agcd_status agcd_compute_batch(const struct agcd_poly *p,
                               const struct agcd_poly *q,
                               size_t count,
                               const struct agcd_options *options,
                               size_t threads,
                               struct agcd_batch **out);

// Frees a batch.
AGCD_API void agcd_batch_free(struct agcd_batch *batch);

// The status of one problem. If it failed, agcd_last_error() then has its message.
AGCD_API agcd_status agcd_batch_status(const struct agcd_batch *batch, size_t index);

// The roots of one problem of agcd_find_roots_batch, or NULL if it failed.
AGCD_API
const struct agcd_root *agcd_batch_roots(const struct agcd_batch *batch,
                                         size_t index,
                                         size_t *count);

// The divisor of one problem of agcd_compute_batch, or NULL if it failed. Its degree is `len` - 1.
AGCD_API const double *agcd_batch_gcd(const struct agcd_batch *batch, size_t index, size_t *len);

// Writes all the roots of agcd_find_roots_batch as a table of complex numbers, with a row of `width` pairs
// (re, im) for each problem. A multiple root is repeated, and a row is padded with NaN. If a problem failed,
// so does this call, with that problem's status and message.
AGCD_API
agcd_status agcd_batch_roots_table(const struct agcd_batch *batch,
                                   double *table,
                                   size_t width);

// Writes all the divisors of agcd_compute_batch as a table, with a row of `width` coefficients for each
// problem, padded with NaN; otherwise as agcd_batch_roots_table.
AGCD_API
agcd_status agcd_batch_gcd_table(const struct agcd_batch *batch,
                                 double *table,
                                 size_t width);

// agcd_evaluate for each of up to 1e9 polynomials, polys[i] at x[i]. If one is refused, the values from there
// on are NaN. `values` must not overlap the inputs.
AGCD_API
agcd_status agcd_evaluate_batch(const struct agcd_poly *polys,
                                size_t count,
                                const struct agcd_options *options,
                                const double *x,
                                double *values);

// A new empty list, or NULL if memory runs out.
AGCD_API struct agcd_hits *agcd_hits_new(void);

// Frees a list.
AGCD_API void agcd_hits_free(struct agcd_hits *hits);

// The hits, and in `count` their number. They stay valid until the list is next filled or freed.
AGCD_API const struct agcd_hit *agcd_hits_data(const struct agcd_hits *hits, size_t *count);

// Finds every contact of two curves of the same dimension. `tolerance` is a distance in model
// units; 0 picks 2^-40 of the largest coordinate. One below rounding error, about 1e-13 of the
// curves' size, is raised to that. An answer is whole, or the call fails.
AGCD_API
agcd_status agcd_intersect(const struct agcd_curve *a,
                           const struct agcd_curve *b,
                           double tolerance,
                           struct agcd_hits *hits);

// Finds where a curve meets itself, with s < t. A closed curve meets itself at (0, 1), and one that
// retraces its path overlaps itself up to the turn. A cusp is no hit.
AGCD_API
agcd_status agcd_self_intersect(const struct agcd_curve *curve,
                                double tolerance,
                                struct agcd_hits *hits);

// Finds the contacts of every pair a < b of up to 1e8 curves: bit for bit those that
// agcd_intersect gives. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
AGCD_API
agcd_status agcd_intersect_all(const struct agcd_curve *curves,
                               size_t count,
                               double tolerance,
                               size_t threads,
                               struct agcd_hits *hits);

// As agcd_intersect_all, with a callback that gets `user` and can cancel. `progress` may be NULL.
AGCD_API
agcd_status agcd_intersect_all_with_progress(const struct agcd_curve *curves,
                                             size_t count,
                                             double tolerance,
                                             size_t threads,
                                             agcd_progress progress,
                                             void *user,
                                             struct agcd_hits *hits);

// Writes the parameters at which a curve passes within `tolerance` of `point`, in order, the nearest
// of each pass, and their number to `count`. `point` has the curve's dimension. A `capacity` of twice
// the curve's count is always enough.
AGCD_API
agcd_status agcd_invert_point(const struct agcd_curve *curve,
                              const double *point,
                              double tolerance,
                              double *parameters,
                              size_t capacity,
                              size_t *count);

// Writes the parameters at which a curve's derivative vanishes, in order, and their number to
// `count`: the common roots of its coordinates, as far as moving its control points by `tolerance` could
// make them so. A handle on its end point gives 0 or 1. A curve that is a single point is refused.
// A `capacity` of twice the curve's count is always enough.
AGCD_API
agcd_status agcd_cusps(const struct agcd_curve *curve,
                       double tolerance,
                       double *parameters,
                       size_t capacity,
                       size_t *count);

// Removes the common factor of a rational curve, and undoes degree elevation. Writes the curve of
// the lowest degree found that has the same end points and is within `tolerance` at every
// parameter, and its number of control points to `count`. `points` and `weights` need the room of
// the curve's own, and may be the same arrays. `weights` may be NULL for a polynomial curve.
// A failed call writes nothing, not even `count`.
AGCD_API
agcd_status agcd_simplify(const struct agcd_curve *curve,
                          double tolerance,
                          double *points,
                          double *weights,
                          size_t *count);

// A B-spline or NURBS, clamped or not, with up to 1e8 control points. Repeated knots are written out:
// `control->count + degree + 1` of them, or two fewer as openNURBS keeps them. A periodic spline is given
// unrolled, with its first `degree` points repeated.
AGCD_API
agcd_status agcd_spline_new(const struct agcd_curve *control,
                            size_t degree,
                            const double *knots,
                            size_t knot_count,
                            struct agcd_spline **out);

// centre + u cos(t) + v sin(t) for t in [from, to], which is one turn at most: a circle or an ellipse, with
// the angle as its parameter. Each vector has `dimension` coordinates.
AGCD_API
agcd_status agcd_spline_new_arc(const double *centre,
                                const double *u,
                                const double *v,
                                size_t dimension,
                                double from,
                                double to,
                                struct agcd_spline **out);

// Bezier curves of any degrees, end to end, as in an SVG path. Piece k covers [k, k + 1]. Each starts where
// the last ends, within rounding, and may have no length.
AGCD_API
agcd_status agcd_spline_new_chain(const struct agcd_curve *pieces,
                                  size_t count,
                                  struct agcd_spline **out);

// The part over [from, to], with the same parameter. On a closed curve it may pass the seam, and is one
// period long at most. It does not depend on `spline` staying alive.
AGCD_API
agcd_status agcd_spline_trim(const struct agcd_spline *spline,
                             double from,
                             double to,
                             struct agcd_spline **out);

// Frees a spline.
AGCD_API void agcd_spline_free(struct agcd_spline *spline);

// Writes the parameters at the spline's start and at its end.
AGCD_API agcd_status agcd_spline_domain(const struct agcd_spline *spline, double *from, double *to);

// 1 if the spline's ends coincide within rounding, and otherwise 0.
AGCD_API int32_t agcd_spline_is_closed(const struct agcd_spline *spline);

// The number of coordinates of a point: 1, 2 or 3. It is 0 for NULL.
AGCD_API size_t agcd_spline_dimension(const struct agcd_spline *spline);

// For each of `count` parameters in turn, writes the point and its derivatives up to `order`, which is 64 at
// most: count * (order + 1) * dimension values. `side` is an AGCD_KNOT_ constant. On a closed curve a
// parameter may be in any period. If one is refused, the values from there on are NaN.
AGCD_API
agcd_status agcd_spline_evaluate(const struct agcd_spline *spline,
                                 const double *parameters,
                                 size_t count,
                                 int32_t side,
                                 size_t order,
                                 double *values);

// The number of the spline's Bezier spans. It is 0 for NULL.
AGCD_API size_t agcd_spline_span_count(const struct agcd_spline *spline);

// Writes Bezier span `index`: its control points, their weights, their number to `count`, and to `range` the
// spline's parameters at its two ends. The two parameters are proportional, except on an arc. `points` and
// `weights` have room for `capacity` control points; AGCD_MAX_CURVE_DEGREE + 1 is always enough.
AGCD_API
agcd_status agcd_spline_span(const struct agcd_spline *spline,
                             size_t index,
                             double *points,
                             double *weights,
                             size_t capacity,
                             size_t *count,
                             double *range);

// Finds every contact of two splines of the same dimension: one hit for each connected piece within
// `tolerance`, whatever knots or seams it covers. s and t are in their domains. On a closed curve s_end and
// t_end run on past the seam, so that s < s_end still holds for an overlap, and t > t_end still means that B
// runs against A. `tolerance` is as for agcd_intersect.
AGCD_API
agcd_status agcd_spline_intersect(const struct agcd_spline *a,
                                  const struct agcd_spline *b,
                                  double tolerance,
                                  struct agcd_hits *hits);

// Finds where a spline meets itself, with s < t. One that retraces its path overlaps itself up to the turn.
// A corner, a cusp and the seam of a closed curve are no hits.
AGCD_API
agcd_status agcd_spline_self_intersect(const struct agcd_spline *spline,
                                       double tolerance,
                                       struct agcd_hits *hits);

// Finds the contacts of every pair a < b of up to 1e8 splines: bit for bit those that agcd_spline_intersect
// gives. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
AGCD_API
agcd_status agcd_spline_intersect_all(const struct agcd_spline *const *splines,
                                      size_t count,
                                      double tolerance,
                                      size_t threads,
                                      struct agcd_hits *hits);

// As agcd_spline_intersect_all, with a callback that gets `user` and can cancel. `progress` may be NULL.
AGCD_API
agcd_status agcd_spline_intersect_all_with_progress(const struct agcd_spline *const *splines,
                                                    size_t count,
                                                    double tolerance,
                                                    size_t threads,
                                                    agcd_progress progress,
                                                    void *user,
                                                    struct agcd_hits *hits);

// One passage for each hit of an agcd_spline_ call, in the same order, and in `count` their number. After
// any other call there are none. They stay valid until the list is next filled or freed.
AGCD_API
const struct agcd_passage *agcd_hits_passages(const struct agcd_hits *hits,
                                              size_t *count);

// Finds the contacts with the plane through `origin` that is normal to `normal`, of any length: in two
// dimensions an unbounded line, and in one, where a spline function has the value `origin`. Every t is 0.
// AGCD_SIDE_LEFT is the side that `normal` points to, in space too.
AGCD_API
agcd_status agcd_spline_intersect_plane(const struct agcd_spline *a,
                                        const double *origin,
                                        const double *normal,
                                        double tolerance,
                                        struct agcd_hits *hits);

// Writes the parameter at which the spline is nearest to `point`, and the distance. It is the global minimum,
// ends and corners included; one place if there are several.
AGCD_API
agcd_status agcd_spline_nearest(const struct agcd_spline *spline,
                                const double *point,
                                double *t,
                                double *distance);

// As agcd_spline_nearest, bit for bit, for up to 1e8 points. `parameters` and `distances` have room for `count`
// values, and a failed call writes none. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
AGCD_API
agcd_status agcd_spline_nearest_many(const struct agcd_spline *spline,
                                     const double *points,
                                     size_t count,
                                     size_t threads,
                                     double *parameters,
                                     double *distances);

// Writes the parameters at which two splines of the same dimension are nearest, and their distance. It is the
// global minimum, ends and corners included; one place if there are several.
AGCD_API
agcd_status agcd_spline_distance(const struct agcd_spline *a,
                                 const struct agcd_spline *b,
                                 double *s,
                                 double *t,
                                 double *distance);

// Writes how often a closed plane spline winds round `point`, anticlockwise: 0 outside. If the point is
// within `tolerance` of the curve, `is_on_curve` is 1 and `winding` is 0; otherwise `is_on_curve` is 0.
// The spline's ends may be up to `tolerance` apart.
AGCD_API
agcd_status agcd_spline_winding(const struct agcd_spline *spline,
                                const double *point,
                                double tolerance,
                                int64_t *winding,
                                int32_t *is_on_curve);

// Splines of one dimension, end to end. Piece k covers [k, k + 1], in proportion to its own parameter, and runs
// backwards if `reversed` is given and `reversed[k]` is nonzero. Ends within `tolerance` are brought together, the last
// and the first too; no point moves by more than half of that. A wider gap between pieces is refused.
AGCD_API
agcd_status agcd_spline_join(const struct agcd_spline *const *pieces,
                             const int32_t *reversed,
                             size_t count,
                             double tolerance,
                             struct agcd_spline **out);

// The same curve, run backwards over the same domain: its point at t is that of `spline` at from + to - t.
AGCD_API
agcd_status agcd_spline_reverse(const struct agcd_spline *spline,
                                struct agcd_spline **out);

// The plane curve that a spline projects to, with the same parameter. Its point (x, y) stands for
// origin + x * x_axis + y * y_axis. The three vectors have the spline's dimension.
AGCD_API
agcd_status agcd_spline_project(const struct agcd_spline *spline,
                                const double *origin,
                                const double *x_axis,
                                const double *y_axis,
                                struct agcd_spline **out);

// Writes the parts between `count` parameters to `parts`, and their number to `part_count`. Free each. They keep the
// spline's parameter. The parameters may be in any order, and may repeat. A closed curve is not cut at its seam unless
// that is among them, so its last part may pass it. A `capacity` of count + 1 is always enough.
AGCD_API
agcd_status agcd_spline_split(const struct agcd_spline *spline,
                              const double *parameters,
                              size_t count,
                              struct agcd_spline **parts,
                              size_t capacity,
                              size_t *part_count);

// As agcd_spline_split, at each hit in which the spline has the `index`: at s and s_end where it is curve `a`, and at
// t and t_end where it is curve `b`. A `capacity` of four for each hit, and one more, is always enough.
AGCD_API
agcd_status agcd_spline_split_at_hits(const struct agcd_spline *spline,
                                      const struct agcd_hits *hits,
                                      size_t index,
                                      struct agcd_spline **parts,
                                      size_t capacity,
                                      size_t *part_count);

// Writes the least and the greatest value of each coordinate of the curve, to within rounding. `low` and `high` have
// room for the spline's dimension. A failed call writes neither.
AGCD_API
agcd_status agcd_spline_bounding_box(const struct agcd_spline *spline,
                                     double *low,
                                     double *high);

// Writes the signed area inside a closed plane spline: positive if it runs anticlockwise.
AGCD_API agcd_status agcd_spline_area(const struct agcd_spline *spline, double *area);

// A region of up to 1e8 closed plane splines; with none it is empty. `fill` is an AGCD_FILL_ constant.
AGCD_API
agcd_status agcd_region_new(const struct agcd_spline *const *loops,
                            size_t count,
                            int32_t fill,
                            struct agcd_region **out);

// As agcd_region_new, with two `axes`. Along a periodic one a loop may end whole periods from its start, as the rims
// of a cylinder do. The region is then on its left.
AGCD_API
agcd_status agcd_region_new_with_axes(const struct agcd_spline *const *loops,
                                      size_t count,
                                      int32_t fill,
                                      const struct agcd_axis *axes,
                                      struct agcd_region **out);

// Frees a region.
AGCD_API void agcd_region_free(struct agcd_region *region);

// Writes the AGCD_LOCATION_ of a point of two coordinates. A `tolerance` of 0 picks 2^-40 of the region's largest.
AGCD_API
agcd_status agcd_region_classify(const struct agcd_region *region,
                                 const double *point,
                                 double tolerance,
                                 int32_t *location);

// As agcd_region_classify, for up to 1e8 points. `locations` has room for `count` values, and a failed call writes
// none. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
AGCD_API
agcd_status agcd_region_classify_many(const struct agcd_region *region,
                                      const double *points,
                                      size_t count,
                                      double tolerance,
                                      size_t threads,
                                      int32_t *locations);

// Cuts a plane curve, which may be one of the loops, where it enters, leaves or joins the region's edge; see
// agcd_hits_stretches. `hits` also gets the contacts and their passages: `b` is one more than the loop's index.
AGCD_API
agcd_status agcd_region_clip(const struct agcd_region *region,
                             const struct agcd_spline *curve,
                             double tolerance,
                             struct agcd_hits *hits);

// The stretches of agcd_region_clip, and in `count` their number. They cover the curve's domain in order, and
// neighbours differ. After any other call there are none. They stay valid until the list is next filled or freed.
AGCD_API
const struct agcd_stretch *agcd_hits_stretches(const struct agcd_hits *hits,
                                               size_t *count);

// A B-spline or NURBS surface, clamped or not. The knots of each parameter are as for agcd_spline_new, so a periodic
// one is given unrolled.
AGCD_API
agcd_status agcd_surface_new(const struct agcd_net *control,
                             size_t degree_u,
                             size_t degree_v,
                             const double *knots_u,
                             size_t knot_count_u,
                             const double *knots_v,
                             size_t knot_count_v,
                             struct agcd_surface **out);

// profile(v), turned by the angle u in [from, to], anticlockwise about `axis`, of any length. The profile is a
// curve in space, and need not stay alive.
AGCD_API
agcd_status agcd_surface_new_revolved(const struct agcd_spline *profile,
                                      const double *origin,
                                      const double *axis,
                                      double from,
                                      double to,
                                      struct agcd_surface **out);

// profile(u) + v * direction, for v in [from, to].
AGCD_API
agcd_status agcd_surface_new_extruded(const struct agcd_spline *profile,
                                      const double *direction,
                                      double from,
                                      double to,
                                      struct agcd_surface **out);

// O + u X + v Y, over `range`. This and the next four have the parameters of STEP.
AGCD_API
agcd_status agcd_surface_new_plane(const struct agcd_placement *placement,
                                   const double *range,
                                   struct agcd_surface **out);

// O + radius R(u) + v Z, over `range`.
AGCD_API
agcd_status agcd_surface_new_cylinder(const struct agcd_placement *placement,
                                      double radius,
                                      const double *range,
                                      struct agcd_surface **out);

// O + (radius + v tan(half_angle)) R(u) + v Z, over `range`. So v is measured along the axis, not along the slope.
AGCD_API
agcd_status agcd_surface_new_cone(const struct agcd_placement *placement,
                                  double radius,
                                  double half_angle,
                                  const double *range,
                                  struct agcd_surface **out);

// O + radius (R(u) cos v + Z sin v), over `range`; or for NULL the whole, with u from 0 to 2 pi and v from -pi/2
// to pi/2.
AGCD_API
agcd_status agcd_surface_new_sphere(const struct agcd_placement *placement,
                                    double radius,
                                    const double *range,
                                    struct agcd_surface **out);

// O + (major_radius + minor_radius cos v) R(u) + minor_radius Z sin v, over `range`; or for NULL the whole, with
// both from 0 to 2 pi.
AGCD_API
agcd_status agcd_surface_new_torus(const struct agcd_placement *placement,
                                   double major_radius,
                                   double minor_radius,
                                   const double *range,
                                   struct agcd_surface **out);

// The part over `range`, with the same parameters. One that repeats may pass its seam, for one period at most. It
// does not depend on `surface` staying alive.
AGCD_API
agcd_status agcd_surface_trim(const struct agcd_surface *surface,
                              const double *range,
                              struct agcd_surface **out);

// Frees a surface.
AGCD_API void agcd_surface_free(struct agcd_surface *surface);

// Writes the four values of its `range`.
AGCD_API agcd_status agcd_surface_domain(const struct agcd_surface *surface, double *range);

// Writes four AGCD_BORDER_ constants: for u_from, u_to, v_from and v_to.
AGCD_API agcd_status agcd_surface_borders(const struct agcd_surface *surface, int32_t *borders);

// For each of `count` pairs (u, v) in turn, writes the derivatives up to `order` in each parameter, which is 8 at
// most: count * (order + 1)^2 * 3 values. That which is taken i times by u and j times by v is vector
// i * (order + 1) + j, so the first is the point. The sides are AGCD_KNOT_ constants. A parameter that repeats may be in
// any period. If a pair is refused, the values from there on are NaN.
AGCD_API
agcd_status agcd_surface_evaluate(const struct agcd_surface *surface,
                                  const double *parameters,
                                  size_t count,
                                  int32_t side_u,
                                  int32_t side_v,
                                  size_t order,
                                  double *values);

// As agcd_surface_evaluate, for the unit normal: count * 3 values. Where S_u x S_v vanishes, as at a pole, it is the
// limit from inside the surface.
AGCD_API
agcd_status agcd_surface_normal(const struct agcd_surface *surface,
                                const double *parameters,
                                size_t count,
                                int32_t side_u,
                                int32_t side_v,
                                double *normals);

// Writes the least and the greatest value of each of the surface's three coordinates, to within rounding. A failed
// call writes neither.
AGCD_API
agcd_status agcd_surface_bounding_box(const struct agcd_surface *surface,
                                      double *low,
                                      double *high);

// The curve on which the `fixed` parameter, an AGCD_PARAMETER_ constant, has this `value`. It has the other as its own.
AGCD_API
agcd_status agcd_surface_isocurve(const struct agcd_surface *surface,
                                  int32_t fixed,
                                  double value,
                                  struct agcd_spline **out);

// Writes the parameters at which the surface is nearest to `point`, and the distance. It is the global minimum,
// borders, creases and poles included; one place if there are several.
AGCD_API
agcd_status agcd_surface_nearest(const struct agcd_surface *surface,
                                 const double *point,
                                 double *u,
                                 double *v,
                                 double *distance);

// As agcd_surface_nearest, bit for bit, for up to 1e8 points. `parameters` has room for `count` pairs (u, v) and
// `distances` for `count` values; a failed call writes none. `threads` is 1 to stay on the caller's thread, or 0 for one
// on each core.
AGCD_API
agcd_status agcd_surface_nearest_many(const struct agcd_surface *surface,
                                      const double *points,
                                      size_t count,
                                      size_t threads,
                                      double *parameters,
                                      double *distances);

// Finds every contact of a curve in space with a surface: one hit, with its passage, for each connected stretch of
// the curve that is within `tolerance`, whatever knots, seams or poles it covers. A stretch that lies on the surface is an
// overlap. Every t is 0. AGCD_SIDE_LEFT is the side that the normal points to; there is no side beyond a border.
AGCD_API
agcd_status agcd_spline_intersect_surface(const struct agcd_spline *a,
                                          const struct agcd_surface *b,
                                          double tolerance,
                                          struct agcd_hits *hits);

// As agcd_spline_intersect_surface, for origin + s * direction with s from 0 on.
AGCD_API
agcd_status agcd_surface_intersect_ray(const struct agcd_surface *surface,
                                       const double *origin,
                                       const double *direction,
                                       double tolerance,
                                       struct agcd_hits *hits);

// Finds the contacts of each of up to 1e8 rays with each of up to 1e8 surfaces: bit for bit those that
// agcd_surface_intersect_ray gives. A hit has the index of its ray as `a`, and of its surface as `b`. They are sorted by
// ray and then by s, so a ray's first is its nearest. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
AGCD_API
agcd_status agcd_surface_intersect_rays(const struct agcd_surface *const *surfaces,
                                        size_t surface_count,
                                        const struct agcd_ray *rays,
                                        size_t ray_count,
                                        double tolerance,
                                        size_t threads,
                                        struct agcd_hits *hits);

// As agcd_surface_intersect_rays, with a callback that gets `user` and can cancel. `progress` may be NULL.
AGCD_API
agcd_status agcd_surface_intersect_rays_with_progress(const struct agcd_surface *const *surfaces,
                                                      size_t surface_count,
                                                      const struct agcd_ray *rays,
                                                      size_t ray_count,
                                                      double tolerance,
                                                      size_t threads,
                                                      agcd_progress progress,
                                                      void *user,
                                                      struct agcd_hits *hits);

// Where each hit of a call on surfaces is on its surface, in the same order, and in `count` their number. After any
// other call there are none. They stay valid until the list is next filled or freed.
AGCD_API
const struct agcd_surface_hit *agcd_hits_on_surface(const struct agcd_hits *hits,
                                                    size_t *count);

// Finds where a surface is within `tolerance` of the plane through `origin` that is normal to `normal`, of any length.
AGCD_API
agcd_status agcd_surface_intersect_plane(const struct agcd_surface *a,
                                         const double *origin,
                                         const double *normal,
                                         double tolerance,
                                         struct agcd_section **out);

// As agcd_surface_intersect_plane, with a `fit` as for agcd_surface_intersect_with_fit.
AGCD_API
agcd_status agcd_surface_intersect_plane_with_fit(const struct agcd_surface *a,
                                                  const double *origin,
                                                  const double *normal,
                                                  double tolerance,
                                                  double fit,
                                                  struct agcd_section **out);

// Finds where two surfaces are within `tolerance` of each other, which is as for agcd_intersect.
AGCD_API
agcd_status agcd_surface_intersect(const struct agcd_surface *a,
                                   const struct agcd_surface *b,
                                   double tolerance,
                                   struct agcd_section **out);

// As agcd_surface_intersect, with branches that are within `fit` of where the surfaces really cross. Where they only come
// near, a branch is midway between them. A `fit` of 0, or one over the tolerance, is the tolerance.
AGCD_API
agcd_status agcd_surface_intersect_with_fit(const struct agcd_surface *a,
                                            const struct agcd_surface *b,
                                            double tolerance,
                                            double fit,
                                            struct agcd_section **out);

// Its vertices, and in `count` their number.
AGCD_API
const struct agcd_vertex *agcd_section_vertices(const struct agcd_section *section,
                                                size_t *count);

// Its branches, and in `count` their number.
AGCD_API
const struct agcd_branch *agcd_section_branches(const struct agcd_section *section,
                                                size_t *count);

// 0 if no area is shared; 1 if the normals agree on the larger part of what is, and -1 if they are opposite. One sphere given
// twice has no branch.
AGCD_API
int32_t agcd_section_overlap(const struct agcd_section *section);

// The largest distance that the last check found from a branch or a vertex to either surface.
AGCD_API double agcd_section_gap(const struct agcd_section *section);

// Frees a section, and its splines.
AGCD_API void agcd_section_free(struct agcd_section *section);

// Cuts each of up to 1e8 surfaces with each plane of a `slicing`. `threads` is 1 to stay on the caller's thread, or 0 for one
// on each core. `progress` gets `user` and can cancel; it may be NULL.
AGCD_API
agcd_status agcd_surface_slice(const struct agcd_surface *const *surfaces,
                               size_t count,
                               const struct agcd_slicing *slicing,
                               size_t threads,
                               agcd_progress progress,
                               void *user,
                               struct agcd_slices **out);

// The slices that are not empty, sorted by plane and then by surface; and in `count` their number.
AGCD_API const struct agcd_slice *agcd_slices_data(const struct agcd_slices *slices, size_t *count);

// Frees slices, and their sections.
AGCD_API void agcd_slices_free(struct agcd_slices *slices);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* AGCD_H */
