/* Stands in for any method when every variable is fixed. */
#ifndef SWARMIN_ONLY_POINT_H
#define SWARMIN_ONLY_POINT_H

#include "method.h"

extern const sw_algorithm swarmin__only_point_algorithm;

#endif
