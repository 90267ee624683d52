/* Runs a flash image on libsimavr's ATmega328P, with USART0 on standard input and output. The simavr command cannot
   stand in for this: it has no exit status, and it changes the bytes that it prints.

   Usage: simavr-host IMAGE CYCLE_LIMIT. The last line on standard error is "exit STATUS CYCLES CYCLES_TO_OUTPUT",
   "crash" or "limit". */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>

enum { GPIOR0 = 0x3E, UCSR0A = 0xC0, UCSR0B = 0xC1, RXC0 = 0x80, RXEN0 = 0x10, RAM_START = 0x100 };

/* Longer than a byte takes on the line, so that each has arrived before the next is considered. */
enum { CYCLES_BETWEEN_KEYS = 8000 };

static unsigned long long cycles_to_output;

static void show(avr_irq_t *line, uint32_t value, void *chip) {
    if (cycles_to_output == 0) {
        cycles_to_output = ((avr_t *)chip)->cycle;
    }
    putchar((int)value);
}

static avr_cycle_count_t offer_key(avr_t *chip, avr_cycle_count_t now, void *line) {
    struct pollfd keyboard = {.fd = STDIN_FILENO, .events = POLLIN};
    unsigned char key;
    fflush(stdout);
    if ((chip->data[UCSR0B] & RXEN0) && !(chip->data[UCSR0A] & RXC0) && poll(&keyboard, 1, 0) > 0
        && read(STDIN_FILENO, &key, 1) == 1) {
        avr_raise_irq(line, key);
    }
    return now + CYCLES_BETWEEN_KEYS;
}

static void discard_log(avr_t *chip, const int level, const char *format, va_list arguments) {}

int main(int count, char **arguments) {
    FILE *image = count == 3 ? fopen(arguments[1], "rb") : NULL;
    if (image == NULL) {
        return 2;
    }
    unsigned long long limit = strtoull(arguments[2], NULL, 10);
    avr_global_logger_set(discard_log);
    avr_t *chip = avr_make_mcu_by_name("atmega328p");
    avr_init(chip);
    chip->frequency = 16000000;
    chip->codeend = fread(chip->flash, 1, chip->flashend + 1, image);
    memset(chip->data + RAM_START, 0xC9, chip->ramend + 1 - RAM_START);

    uint32_t no_flags = 0;
    avr_ioctl(chip, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_t *usart = avr_io_getirq(chip, AVR_IOCTL_UART_GETIRQ('0'), 0);
    avr_irq_register_notify(usart + UART_IRQ_OUTPUT, show, chip);
    avr_cycle_timer_register(chip, CYCLES_BETWEEN_KEYS, offer_key, usart + UART_IRQ_INPUT);

    while (chip->cycle <= limit) {
        int state = avr_run(chip);
        if (state == cpu_Done) {
            fprintf(stderr, "exit %d %llu %llu\n", chip->data[GPIOR0], (unsigned long long)chip->cycle, cycles_to_output);
            return 0;
        }
        if (state == cpu_Crashed) {
            fputs("crash\n", stderr);
            return 0;
        }
    }
    fputs("limit\n", stderr);
    return 0;
}
