/* From a scalar to text. A float gets the fewest digits that read back as the same float.
 *
 * The reals that round to a float form an interval. Its ends are scaled by a power of ten to
 * 64-bit integers, and digits are dropped while an integer remains between them, as in Adams's
 * "Ryu: fast float-to-string conversion" (2018). The scaling here uses long arithmetic where that
 * uses tables: at everyday magnitudes the numbers are only a few words long. */
#include "platform.h"

#include "values.h"

#include <float.h>
#include <math.h>

enum {
    WF_LONG_NUMBER_WORDS = 32, /* 55 bits times 5^326 is the most that is needed */
    WF_FIVES_PER_WORD = 13,
    WF_TWOS_PER_WORD = 31,
    WF_MOST_DIGITS = 20
};

typedef struct {
    uint32_t words[WF_LONG_NUMBER_WORDS]; /* the lowest first */
    int length;
    bool inexact; /* a division has left a remainder */
} WfLongNumber;

static void wf_long_multiply(WfLongNumber *number, uint32_t factor)
{
    uint64_t carry = 0;
    for (int i = 0; i < number->length; i++) {
        carry += (uint64_t)number->words[i] * factor;
        number->words[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry > 0) {
        number->words[number->length++] = (uint32_t)carry;
    }
}

static void wf_long_divide(WfLongNumber *number, uint32_t divisor)
{
    uint64_t remainder = 0;
    for (int i = number->length - 1; i >= 0; i--) {
        remainder = remainder << 32 | number->words[i];
        number->words[i] = (uint32_t)(remainder / divisor);
        remainder %= divisor;
    }
    number->inexact |= remainder > 0;
    number->length -= number->length > 2 && number->words[number->length - 1] == 0;
}

/* As much of 5^count as fits a word, and likewise of 2^count. */
static uint32_t wf_some_fives(int count)
{
    static const uint32_t powers[WF_FIVES_PER_WORD + 1] = {
        1,     5,      25,      125,     625,      3125,      15625,
        78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125};
    return powers[count < WF_FIVES_PER_WORD ? count : WF_FIVES_PER_WORD];
}

static uint32_t wf_some_twos(int count)
{
    return (uint32_t)1 << (count < WF_TWOS_PER_WORD ? count : WF_TWOS_PER_WORD);
}

typedef struct {
    uint64_t whole;
    bool inexact;
} WfScaled;

/* The result must fit 64 bits. */
static WfScaled wf_long_shift_right(const WfLongNumber *number, int count)
{
    const uint32_t *kept = number->words + count / 32;
    const int bits = count % 32;
    const uint64_t upper = (uint64_t)kept[2] << 32 | kept[1];
    WfScaled scaled = {upper << (32 - bits) | kept[0] >> bits, number->inexact};
    scaled.inexact |= kept[0] >> bits << bits != kept[0];
    for (const uint32_t *dropped = number->words; dropped < kept; dropped++) {
        scaled.inexact |= *dropped != 0;
    }
    return scaled;
}

/* integer * 2^twos * 10^tens, rounded down. */
static WfScaled wf_scale_exactly(uint64_t integer, int twos, int tens)
{
    WfLongNumber number = {{(uint32_t)integer, (uint32_t)(integer >> 32)}, 2, false};
    for (int left = tens; left > 0; left -= WF_FIVES_PER_WORD) {
        wf_long_multiply(&number, wf_some_fives(left));
    }
    for (int left = twos + tens; left > 0; left -= WF_TWOS_PER_WORD) {
        wf_long_multiply(&number, wf_some_twos(left));
    }
    for (int left = -tens; left > 0; left -= WF_FIVES_PER_WORD) {
        wf_long_divide(&number, wf_some_fives(left));
    }
    return wf_long_shift_right(&number, twos + tens < 0 ? -(twos + tens) : 0);
}

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} WfDecimal;

/* For a positive, finite number of a format with this precision and least exponent. */
static WfDecimal wf_shortest_decimal(double real, int precision, int least_exponent)
{
    int exponent = 0;
    const bool power_of_two = frexp(real, &exponent) == 0.5;
    /* Below a power of two floats lie twice as close, unless they are subnormal. */
    const uint64_t gap_below = power_of_two && exponent > least_exponent ? 1 : 2;
    /* The unit is a quarter of the float's last place, and scales to between 10 and 100. */
    const int twos = (exponent > least_exponent ? exponent : least_exponent) - precision - 2;
    const int tens = 1 - (int)floor(twos * 0.30102999566398120);
    const uint64_t units = (uint64_t)ldexp(real, -twos);
    const WfScaled below = wf_scale_exactly(units - gap_below, twos, tens);
    const WfScaled middle = wf_scale_exactly(units, twos, tens);
    const WfScaled above = wf_scale_exactly(units + 2, twos, tens);

    /* Ties round to even, so an even float owns the ends of its interval. */
    const bool even = units % 8 == 0;
    uint64_t lowest = below.whole + (below.inexact || !even);
    uint64_t highest = above.whole - (!above.inexact && !even);
    uint64_t step = 1;
    WfDecimal decimal = {0, -tens};
    while ((lowest + 9) / 10 <= highest / 10) {
        lowest = (lowest + 9) / 10;
        highest /= 10;
        step *= 10;
        decimal.exponent++;
    }

    /* Of the candidates, the nearest. */
    decimal.digits = middle.whole / step;
    const uint64_t twice_rest = middle.whole % step * 2;
    decimal.digits +=
        twice_rest > step || (twice_rest == step && (middle.inexact || decimal.digits % 2 == 1));
    decimal.digits = decimal.digits < lowest ? lowest : decimal.digits;
    decimal.digits = decimal.digits > highest ? highest : decimal.digits;
    return decimal;
}

/* Each of the wf_put functions gives the end of what it wrote. */
static char *wf_put_string(char *text, const char *string)
{
    while (*string) {
        *text++ = *string++;
    }
    return text;
}

static char *wf_put_unsigned(char *text, uint64_t number)
{
    char reversed[WF_MOST_DIGITS];
    int count = 0;
    do {
        reversed[count++] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    while (count > 0) {
        *text++ = reversed[--count];
    }
    return text;
}

static char *wf_put_signed(char *text, int64_t number)
{
    if (number < 0) {
        *text++ = '-';
    }
    return wf_put_unsigned(text, number < 0 ? 0 - (uint64_t)number : (uint64_t)number);
}

/* With a digit on each side of the point, and an exponent outside the range 0.0001 to 1e16. */
static char *wf_put_decimal(char *text, WfDecimal decimal)
{
    char digits[WF_MOST_DIGITS];
    const int count = (int)(wf_put_unsigned(digits, decimal.digits) - digits);
    const int magnitude = count + decimal.exponent - 1;
    const bool scientific = magnitude < -4 || magnitude >= 16;
    const int point = scientific ? 1 : magnitude + 1;
    for (int i = point > 0 ? 0 : point - 1; i < count || i <= point; i++) {
        if (i == point) {
            *text++ = '.';
        }
        *text++ = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    if (scientific) {
        *text++ = 'e';
        text = wf_put_signed(text, magnitude);
    }
    return text;
}

static char *wf_put_real(char *text, WfType type, double real)
{
    if (signbit(real) && !isnan(real)) {
        *text++ = '-';
    }
    if (!isfinite(real)) {
        text = wf_put_string(text, wf_type_name(type));
        return wf_put_string(text, isnan(real) ? ".nan" : ".inf");
    }
    WfDecimal decimal = {0, 0};
    if (real != 0) {
        decimal = type == WF_F32 ? wf_shortest_decimal(fabs(real), FLT_MANT_DIG, FLT_MIN_EXP)
                                 : wf_shortest_decimal(fabs(real), DBL_MANT_DIG, DBL_MIN_EXP);
    }
    return wf_put_string(wf_put_decimal(text, decimal), wf_type_name(type));
}

static char *wf_put_integer(char *text, WfType type, const void *element)
{
    switch (type) {
    case WF_I8:
        return wf_put_signed(text, *(const int8_t *)element);
    case WF_I16:
        return wf_put_signed(text, *(const int16_t *)element);
    case WF_I32:
        return wf_put_signed(text, *(const int32_t *)element);
    case WF_I64:
        return wf_put_signed(text, *(const int64_t *)element);
    case WF_U8:
        return wf_put_unsigned(text, *(const uint8_t *)element);
    case WF_U16:
        return wf_put_unsigned(text, *(const uint16_t *)element);
    case WF_U32:
        return wf_put_unsigned(text, *(const uint32_t *)element);
    default:
        return wf_put_unsigned(text, *(const uint64_t *)element);
    }
}

size_t wf_format_scalar(WfType type, const void *element, char *text)
{
    char *end = NULL;
    if (type == WF_BOOL) {
        end = wf_put_string(text, *(const unsigned char *)element ? "true" : "false");
    } else if (type == WF_F32) {
        end = wf_put_real(text, type, *(const float *)element);
    } else if (type == WF_F64) {
        end = wf_put_real(text, type, *(const double *)element);
    } else {
        end = wf_put_string(wf_put_integer(text, type, element), wf_type_name(type));
    }
    *end = '\0';
    return (size_t)(end - text);
}
