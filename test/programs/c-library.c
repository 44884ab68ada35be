#include <ctype.h>
#include <math.h>
#include <stdarg.h>

static unsigned long digest(const char *text) {
  unsigned long sum = 0;
  while (*text) sum = 31 * sum + *text++;
  return sum;
}

static int sign(int n) { return (n > 0) - (n < 0); }

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static long total(int count, ...) {
  va_list rest;
  va_start(rest, count);
  long sum = 0;
  while (count--) sum += va_arg(rest, int) + (long)va_arg(rest, double);
  va_end(rest);
  return sum;
}

int main(void) {
  char text[40], *copy = strdup("fence post");
  strcpy(text, copy);
  strncat(strcat(text, " -"), "42 and more", 4);
  SHOW(digest(text));
  SHOW(strlen(text) + 100 * strnlen(text, 4));
  SHOW(strchr(text, 'e') - text);
  SHOW(strrchr(text, 'e') - text);
  SHOW(strstr(text, "post") - text);
  SHOW(strstr(text, "pest") == NULL);
  SHOW((char *)memchr(text, ' ', 9) - text);
  SHOW(atoi(text + 10));
  SHOW(sign(strcmp(text, copy)) + 3 * sign(strncmp(text, copy, 10)) + 9 * sign(memcmp(copy, text + 1, 2)));
  strncpy(text, "ab", 5);
  SHOW(text[4] + text[5]);
  SHOW(snprintf(text, 12, "%d|%lx|%s%c%%", -17, 255L, copy, '!'));
  SHOW(digest(text));
  for (int c = 0; c < 128; c += 7)
    SHOW(!!isalpha(c) + 2 * !!isdigit(c) + 4 * !!isspace(c) + 8 * !!isxdigit(c) + 16 * toupper(c));
  copy = realloc(copy, 64);
  SHOW(digest(strcat(copy, "s")));
  free(copy);

  int count = 6, items[count];
  for (int i = 0; i < count; i++) items[i] = i * 5 % 7 - 3;
  qsort(items, count, sizeof *items, ascending);
  for (int i = 0; i < count; i++) SHOW(items[i] + abs(items[0]));
  SHOW(total(2, 1, 2.5, -3, 40.0));
  volatile double real = 10.7;
  SHOW((long)(100 * sqrt(real) + floor(-real) + ceil(real) + fmod(real, 4) + fabs(-real)));
  int product;
  SHOW(__builtin_mul_overflow(count, 1 << 30, &product) + product);
}
