/* Prints the core's sin, cos, exp and log of each number read, for a comparison with mpmath. */
#include <stdio.h>

#include "../src/kernels/kernels.h"

#include "../src/kernels/lanes_portable.h"

#include "../src/kernels/registers.h"

#include "../src/kernels/elementary.h"

int main(void) {
    for (double x; scanf("%lf", &x) == 1;)
        printf("%.17g %.17g %.17g %.17g\n", sine(splat(x)).lane[0], cosine(splat(x)).lane[0],
               swarmin__exp(x), swarmin__log(x));
    return 0;
}
