// A face with rounded numbers: which primitive it is, an equation for it, and whether it lies on another.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "luroth.h"

static void require(int condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "%s: %s\n", what, luroth_last_error());
    exit(1);
}

// A quarter of a cylinder of radius 2 about the z-axis, with √½ rounded to six digits.
static LurothShape *quarter(double height) {
    const double coordinates[] = {2, 0, 0, 2, 0, height, 2, 2, 0, 2, 2, height, 0, 2, 0, 0, 2, height};
    const double weights[] = {1, 1, 0.707107, 0.707107, 1, 1}, around[] = {0, 0, 0, 1, 1, 1}, along[] = {0, 0, 1, 1};
    const LurothKnots knots[] = {{2, around, 6}, {1, along, 4}};
    const LurothPoints points = {coordinates, weights, 6, 3, false, LUROTH_CONVERT_EXACT, 0};
    LurothShape *shape = NULL;
    require(luroth_shape_new(knots, 2, &points, NULL, &shape) == LUROTH_STATUS_OK, "the shape");
    return shape;
}

int main(void) {
    LurothShape *low = quarter(1), *high = quarter(3);
    const LurothShape *both[] = {low, high};
    LurothPrimitive found;
    require(luroth_recognize(both, 2, 1e-5, NULL, &found) == LUROTH_STATUS_OK, "the recognition");
    printf("a cylinder of radius %.5f, within %.1e\n", found.radius, found.deviation);
    require(found.kind == LUROTH_KIND_CYLINDER && fabs(found.radius - 2) < 1e-5, "the cylinder");
    require(luroth_recognize(both, 1, 1e-9, NULL, &found) == LUROTH_STATUS_OK && found.kind == LUROTH_KIND_NONE, "no primitive");
    require(luroth_recognize(both, 1, 0, NULL, &found) == LUROTH_STATUS_INVALID_ARGUMENT, "a tolerance of 0");

    LurothPieces *pieces = NULL;
    LurothPiece piece;
    uint32_t exponents[3 * 10];
    double coefficients[10], value, gradient[3], sum = 0;
    const double outside[] = {1.5, 1.5, 0.5};
    require(luroth_approximate_implicit(low, 1e-5, 2, 0, NULL, &pieces) == LUROTH_STATUS_OK, "the pieces");
    require(luroth_pieces_count(pieces) == 1, "one piece");
    require(luroth_pieces_get(pieces, 0, &piece, exponents, coefficients) == LUROTH_STATUS_OK && piece.degree == 2, "a quadric");
    require(luroth_pieces_evaluate(pieces, 0, outside, 3, &value, gradient) == LUROTH_STATUS_OK, "the value");
    for (size_t term = 0; term < piece.term_count; term++) {
        double product = coefficients[term];
        for (int k = 0; k < 3; k++) product *= pow((outside[k] - piece.origin[k]) / piece.scale, exponents[3 * term + k]);
        sum += product;
    }
    printf("about %.2f outside\n", value);
    require(value > 0 && fabs(sum - value) < 1e-12 && gradient[0] > 0, "the side");

    LurothProximity proximity;
    require(luroth_lies_on(low, high, 1e-9, NULL, &proximity) == LUROTH_STATUS_OK && proximity.within, "the low face");
    require(luroth_lies_on(high, low, 1e-9, NULL, &proximity) == LUROTH_STATUS_OK && proximity.point[2] > 1, "the high face");

    luroth_pieces_free(pieces);
    luroth_shape_free(low);
    luroth_shape_free(high);
    return 0;
}
