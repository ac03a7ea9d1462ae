#include "base/number.h"
#include "base/random.h"
#include "support/test.h"

#include <float.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

static double read_all(const char *text)
{
    double value = NAN;
    return number_read(text, strlen(text), &value) == strlen(text) ? value : NAN;
}

TEST(numbers_are_read_as_the_compiler_reads_them)
{
    CHECK(read_all("0.1") == 0.1);
    CHECK(read_all("-.5E+3") == -500);
    CHECK(read_all("+007.") == 7);
    CHECK(read_all("1e23") == 1e23);
    CHECK(read_all("2.2250738585072011e-308") == 2.2250738585072011e-308);
    CHECK(read_all("1.7976931348623157e308") == DBL_MAX);
    CHECK(read_all("4.9e-324") == 0x1p-1074);
    CHECK(read_all("1e99999999999999999999999") == INFINITY);
    CHECK(read_all("1e-99999999999999999999999") == 0);
    CHECK(signbit(read_all("-0.0")));
}

TEST(a_far_digit_decides_a_number_halfway_between_two_doubles)
{
    char text[1100];
    snprintf(text, sizeof text, "9007199254740993.%01000d", 0); /* 2^53 + 1 */
    CHECK(read_all(text) == 0x1p53);
    snprintf(text, sizeof text, "9007199254740993.%01000d", 1);
    CHECK(read_all(text) == 0x1p53 + 2);
    snprintf(text, sizeof text, "0.%01000de1000", 25);
    CHECK(read_all(text) == 25);
}

TEST(reading_a_number_stops_where_the_number_does)
{
    double value = 0;
    CHECK(number_read("2e+x", 4, &value) == 1 && value == 2);
    CHECK(number_read("1.5.3", 5, &value) == 3 && value == 1.5);
    CHECK(number_read("1e25", 3, &value) == 3 && value == 100);
    CHECK(number_read("0,5", 3, &value) == 1 && value == 0);
    CHECK(number_read("-.e1", 4, &value) == 0);
    CHECK(number_read("", 0, &value) == 0);
}

TEST(numbers_are_written_with_a_point_in_any_locale)
{
    /* Those that are not installed leave the C locale in force. */
    static const char *const locales[] = {"C", "de_DE.UTF-8", "fr_FR.UTF-8", "ps_AF.UTF-8"};
    for (size_t i = 0; i < LENGTH(locales); i++) {
        test_context("%s", locales[i]);
        setlocale(LC_NUMERIC, locales[i]);
        CHECK(strcmp(number_text(-PI, 4).text, "-3.142") == 0);
        CHECK(strcmp(number_text(0.1, 17).text, "0.10000000000000001") == 0);
        CHECK(strcmp(number_shortest(0.1).text, "0.1") == 0);
        CHECK(strcmp(number_shortest(0.1 + 0.2).text, "0.30000000000000004") == 0);
        CHECK(strcmp(number_shortest(0x1p-1074).text, "5e-324") == 0);
        CHECK(strcmp(number_shortest(-INFINITY).text, "-inf") == 0);
        CHECK(read_all("1.25") == 1.25);
        setlocale(LC_NUMERIC, "C");
    }
}

TEST(any_double_reads_back_from_its_shortest_form)
{
    Random random = {1};
    for (int i = 0; i < 5000; i++) {
        const double value =
            ldexp(random_between(&random, -1, 1), (int)random_below(&random, 2098) - 1074);
        REQUIRE(read_all(number_shortest(value).text) == value);
    }
}
