/* The six components of an electromagnetic field, H multiplied by Z0. */
#ifndef WAVEGUIDE_FIELD_H
#define WAVEGUIDE_FIELD_H

enum { FIELD_EX, FIELD_EY, FIELD_EZ, FIELD_HX, FIELD_HY, FIELD_HZ, FIELD_COMPONENTS };

#endif
