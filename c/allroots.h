/* The C interface of allroots. `make header` writes this file. docs/c.md is its manual. */

#ifndef ALLROOTS_H
#define ALLROOTS_H

#include <stddef.h>
#include <stdint.h>

// What a call returns. Later versions may add codes, so take any but 0 for a failure.
typedef enum AllrootsStatus {
  // The result is complete and proved.
  ALLROOTS_STATUS_OK = 0,
  // An argument was refused.
  ALLROOTS_STATUS_BAD_INPUT = 1,
  // The time limit was reached.
  ALLROOTS_STATUS_TIME_LIMIT = 2,
  // The roots do not fit in the memory that is allowed.
  ALLROOTS_STATUS_MEMORY_LIMIT = 3,
  // The options were cancelled.
  ALLROOTS_STATUS_CANCELLED = 4,
  // The answer could not be proved, for another reason.
  ALLROOTS_STATUS_INCOMPLETE = 5,
  // A defect of the library was caught.
  ALLROOTS_STATUS_DEFECT = 6,
} AllrootsStatus;

// Proved disks, in the order of the real and then the imaginary part of their exact centers.
typedef struct AllrootsAnswer AllrootsAnswer;

// The options of a run. By default it finds all roots to 12 digits, on all cores, and within the machine's memory.
typedef struct AllrootsOptions AllrootsOptions;

// A polynomial. Several threads may solve it at once.
typedef struct AllrootsPolynomial AllrootsPolynomial;

// An open part of the plane. Its numbers are exact texts, such as "0.1" or "-0.75+0.1i".
typedef struct AllrootsRegion AllrootsRegion;

// How the roots lie to a region, with multiplicity. A number that is too large is given as `UINT64_MAX`.
typedef struct AllrootsCount {
  uint64_t inside;
  // Exactly on the boundary.
  uint64_t on;
  uint64_t outside;
  // The roots whose disks meet the boundary, and of which no more is known.
  uint64_t undecided;
} AllrootsCount;

// At least `multiplicity` roots lie within `radius` of `re` + i·`im`, and exactly so many unless it meets another disk.
// Disks meet only where they were widened to fit doubles. If real roots were asked for, only those count.
typedef struct AllrootsDisk {
  double re;
  double im;
  double radius;
  uint64_t multiplicity;
} AllrootsDisk;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Finds the roots, and proves that none is missing. `options` may be null.
enum AllrootsStatus allroots_solve(const struct AllrootsPolynomial *polynomial,
                                   const struct AllrootsOptions *options,
                                   struct AllrootsAnswer **answer);

// Counts the roots inside a region, on its boundary and outside it. `options` may be null, and may have only limits.
enum AllrootsStatus allroots_count(const struct AllrootsPolynomial *polynomial,
                                   const struct AllrootsOptions *options,
                                   const struct AllrootsRegion *region,
                                   struct AllrootsCount *count);

// Gives the array of the disks, which lives as long as the answer, and its length. A root beyond the range of doubles
// has an infinite radius here.
enum AllrootsStatus allroots_answer_disks(const struct AllrootsAnswer *answer,
                                          const struct AllrootsDisk **disks,
                                          size_t *length);

// Gives all digits as CSV, which lives as long as the answer. After the header "re,im,radius,multiplicity" there is a
// line for each disk.
enum AllrootsStatus allroots_answer_text(const struct AllrootsAnswer *answer,
                                         const char **text);

// Frees an answer. A null pointer is ignored.
void allroots_answer_free(struct AllrootsAnswer *answer);

// Makes the default options.
enum AllrootsStatus allroots_options_new(struct AllrootsOptions **options);

// Asks that each radius in the text be at most 10^-`digits` of its root, for up to a million digits.
enum AllrootsStatus allroots_options_set_digits(struct AllrootsOptions *options,
                                                uint32_t digits);

// Sets the most seconds, bytes and threads of each run. A 0 stands for the default.
enum AllrootsStatus allroots_options_set_limits(struct AllrootsOptions *options,
                                                double seconds,
                                                uint64_t bytes,
                                                size_t threads);

// Asks only for the roots in a region, which is copied. One just outside is listed too if its disk meets the edge.
enum AllrootsStatus allroots_options_set_window(struct AllrootsOptions *options,
                                                const struct AllrootsRegion *window);

// Asks only for the real roots from `low` to `high`, which may be infinite. One just outside is listed too if its
// disk reaches that interval.
enum AllrootsStatus allroots_options_set_real(struct AllrootsOptions *options,
                                              double low,
                                              double high);

// Stops every run with these options, now and later. Any thread may call it during a run, but not while the
// options are being set or freed.
enum AllrootsStatus allroots_options_cancel(const struct AllrootsOptions *options);

// Frees options. A null pointer is ignored.
void allroots_options_free(struct AllrootsOptions *options);

// Makes a polynomial of `length` coefficients, with the constant term first. Each is taken at its binary value.
// `im` is null if they are real.
enum AllrootsStatus allroots_polynomial_from_doubles(const double *re,
                                                     const double *im,
                                                     size_t length,
                                                     struct AllrootsPolynomial **polynomial);

// Makes a polynomial of `length` exact coefficients such as "0.1", "-2/3" or "1+2i", with the constant term first.
enum AllrootsStatus allroots_polynomial_from_texts(const char *const *texts,
                                                   size_t length,
                                                   struct AllrootsPolynomial **polynomial);

// Makes the polynomial whose roots are the zeros of an expression such as "(1 + r)^365 - sqrt(2)".
enum AllrootsStatus allroots_polynomial_from_expression(const char *expression,
                                                        struct AllrootsPolynomial **polynomial);

// Frees a polynomial. A null pointer is ignored.
void allroots_polynomial_free(struct AllrootsPolynomial *polynomial);

// Makes the disk about a center.
enum AllrootsStatus allroots_region_disk(const char *center,
                                         const char *radius,
                                         struct AllrootsRegion **region);

// Makes the rectangle whose real and imaginary parts lie between these ends.
enum AllrootsStatus allroots_region_rectangle(const char *re_low,
                                              const char *re_high,
                                              const char *im_low,
                                              const char *im_high,
                                              struct AllrootsRegion **region);

// Makes the half-plane whose edge passes `through` a point, and from which `outward` points away. The left
// half-plane has "0" and "1".
enum AllrootsStatus allroots_region_half_plane(const char *through,
                                               const char *outward,
                                               struct AllrootsRegion **region);

// Frees a region. A null pointer is ignored.
void allroots_region_free(struct AllrootsRegion *region);

// The cause and the remedy of the last failure on this thread, in UTF-8. It is valid until the next one, or until
// the thread ends.
const char *allroots_error_message(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ALLROOTS_H */
