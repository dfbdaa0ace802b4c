// The sums of taps.py in one pass over memory, which a matrix library cannot do for such narrow layers.
// A line's tap reads line places[addresses[line] + shifts[tap]] of the values, or zeros where that is negative.

typedef float eight __attribute__((vector_size(32), aligned(4)));
typedef struct {
  const float *values;
  const int *places, *addresses, *shifts;
  long lines, taps, width;
} Taps;

#define SUMS 12  // Vectors that stay in registers.
#define CHUNK 96  // Lines that stay in the first cache.
#define INLINE static inline __attribute__((always_inline))
#define EACH(name, count) _Pragma("GCC unroll 12") for (int name = 0; name < count; name++)

static const float ZEROS[128];

// Left alone, GCC reads a vector from memory again for each product, which halves the speed.
INLINE eight in_register(eight vector) {
#ifdef __AVX__
  __asm__("" : "+x"(vector));
#endif
  return vector;
}

INLINE const float *source(const Taps *in, long line, long tap) {
  long place = in->places[in->addresses[line] + in->shifts[tap]];
  return place < 0 ? ZEROS : in->values + place * in->width;
}

INLINE void sum_lines(const Taps *in, const eight *weights, eight *out, long first, int lines, int vectors) {
  eight sums[SUMS];
  EACH(line, lines) EACH(at, vectors) sums[line * vectors + at] = out[(first + line) * vectors + at];
  for (long tap = 0; tap < in->taps; tap++) {
    const float *from[SUMS];
    EACH(line, lines) from[line] = source(in, first + line, tap);
    for (long input = 0; input < in->width; input++, weights += vectors)
      EACH(at, vectors) {
        eight weight = in_register(weights[at]);
        EACH(line, lines) sums[line * vectors + at] += from[line][input] * weight;
      }
  }
  EACH(line, lines) EACH(at, vectors) out[(first + line) * vectors + at] = sums[line * vectors + at];
}

INLINE void sum_all(const Taps *in, const eight *weights, eight *out, int vectors) {
  long line = 0;
  for (; line + SUMS / vectors <= in->lines; line += SUMS / vectors) sum_lines(in, weights, out, line, SUMS / vectors, vectors);
  for (; line < in->lines; line++) sum_lines(in, weights, out, line, 1, vectors);
}

INLINE void correlate_inputs(const float **from, long lines, const eight *slopes, eight *out, long first, int inputs, int vectors) {
  eight sums[SUMS];
  EACH(at, inputs * vectors) sums[at] = out[first * vectors + at];
  for (long line = 0; line < lines; line++, slopes += vectors)
    EACH(at, vectors) {
      eight slope = in_register(slopes[at]);
      EACH(input, inputs) sums[input * vectors + at] += from[line][first + input] * slope;
    }
  EACH(at, inputs * vectors) out[first * vectors + at] = sums[at];
}

INLINE void correlate_all(const Taps *in, const eight *slopes, eight *out, int vectors) {
  for (long first = 0; first < in->lines; first += CHUNK) {
    long lines = in->lines - first < CHUNK ? in->lines - first : CHUNK;
    for (long tap = 0; tap < in->taps; tap++) {
      const float *from[CHUNK];
      for (long line = 0; line < lines; line++) from[line] = source(in, first + line, tap);
      eight *of_tap = out + tap * in->width * vectors;
      long input = 0;
      for (; input + SUMS / vectors <= in->width; input += SUMS / vectors)
        correlate_inputs(from, lines, slopes + first * vectors, of_tap, input, SUMS / vectors, vectors);
      for (; input < in->width; input++) correlate_inputs(from, lines, slopes + first * vectors, of_tap, input, 1, vectors);
    }
  }
}

// Each width gets code of its own, so that its loops unroll.
#define FOR_WIDTH(call) switch (width / 8) { \
  case 1: call(in, other, out, 1); break; case 2: call(in, other, out, 2); break; \
  case 3: call(in, other, out, 3); break; case 4: call(in, other, out, 4); break; \
  case 5: call(in, other, out, 5); break; case 6: call(in, other, out, 6); break; \
  case 7: call(in, other, out, 7); break; case 8: call(in, other, out, 8); break; }

// out[line] += the line's taps times the weights
void add_sums(const Taps *in, const eight *other, eight *out, long width) { FOR_WIDTH(sum_all) }

// out[tap] += the sum over lines of the tap's values times the line's slopes
void add_correlations(const Taps *in, const eight *other, eight *out, long width) { FOR_WIDTH(correlate_all) }
