// Roots from doubles, from text and in a window, a count, and what bad input gives.
#include <allroots.h>
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(AllrootsStatus status) {
    if (status != ALLROOTS_STATUS_OK) {
        fprintf(stderr, "%s\n", allroots_error_message());
        exit(1);
    }
}

static void expect_refusal(AllrootsStatus status, const char *words) {
    assert(status == ALLROOTS_STATUS_BAD_INPUT && strstr(allroots_error_message(), words));
}

static void from_doubles(void) {
    const double coefficients[] = {2, -3, 0, 1, 0}; // (x + 2)(x - 1)^2
    AllrootsPolynomial *p;
    AllrootsAnswer *answer;
    AllrootsRegion *circle;
    const AllrootsDisk *disks;
    size_t length;
    AllrootsCount count;
    check(allroots_polynomial_from_doubles(coefficients, NULL, 5, &p));
    check(allroots_solve(p, NULL, &answer));
    check(allroots_answer_disks(answer, &disks, &length));
    assert(length == 2 && fabs(disks[0].re + 2) <= disks[0].radius && disks[1].multiplicity == 2);
    check(allroots_region_disk("0", "1", &circle));
    check(allroots_count(p, NULL, circle, &count));
    assert(count.inside == 0 && count.on == 2 && count.outside == 1);
    allroots_region_free(circle);
    allroots_answer_free(answer);
    allroots_polynomial_free(p);
}

static void with_more_digits(void) {
    const char *coefficients[] = {"-0.2", "0", "1/10"};
    AllrootsPolynomial *p;
    AllrootsOptions *options;
    AllrootsAnswer *answer;
    const char *text;
    check(allroots_polynomial_from_texts(coefficients, 3, &p));
    check(allroots_options_new(&options));
    check(allroots_options_set_digits(options, 50));
    check(allroots_options_set_real(options, 0, INFINITY));
    check(allroots_solve(p, options, &answer));
    check(allroots_answer_text(answer, &text));
    assert(strstr(text, "\n1.41421356237309504880168872420969807856967187537") && !strstr(text, "\n-"));
    expect_refusal(allroots_options_set_real(options, 1, 0), "reversed");
    allroots_answer_free(answer);
    allroots_options_free(options);
    allroots_polynomial_free(p);
}

static void bad_input(void) {
    const double zero[] = {0, 0}, not_a_number[] = {1, NAN};
    AllrootsPolynomial *p;
    AllrootsAnswer *answer;
    expect_refusal(allroots_polynomial_from_doubles(zero, NULL, 2, &p), "is 0");
    expect_refusal(allroots_polynomial_from_doubles(zero, not_a_number, 2, &p), "NaN");
    expect_refusal(allroots_polynomial_from_doubles(NULL, NULL, 2, &p), "null");
    expect_refusal(allroots_polynomial_from_expression("x - 1", NULL), "null");
    expect_refusal(allroots_polynomial_from_expression("x - \xff", &p), "UTF-8");
    expect_refusal(allroots_solve(p, NULL, &answer), "null");
    assert(!p && !answer);
    allroots_answer_free(answer);
}

int main(void) {
    from_doubles();
    with_more_digits();
    bad_input();
    puts("The C example has its roots.");
    return 0;
}
