/* Runs a flash image on libsimavr, with the console on standard input and output. The simavr command cannot stand in
   for this: it has no exit status, and it changes the bytes that it prints.

   Usage: simavr-host CHIP HERTZ IMAGE CYCLE_LIMIT [pins]. With "pins", each change of a pin is a line "pin CYCLE NAME
   LEVEL" on standard error. The last line there is "exit STATUS CYCLES CYCLES_TO_OUTPUT", "crash" or "limit". */
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_timer.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>

enum { MEGA_GPIOR0 = 0x3E, UCSR0A = 0xC0, UCSR0B = 0xC1, RXC0 = 0x80, RXEN0 = 0x10 };

/* The ATtiny85's console is two pins of port B. */
enum { TINY_GPIOR0 = 0x31, TINY_PORTB = 0x38, OUT_PIN = 3, IN_PIN = 4, BAUD = 9600 };
enum { IN_FROM_PINB = 0xB206, ANY_REGISTER = 0xFE0F };

/* Longer than a byte takes on the line, so that each has arrived before the next is considered. */
enum { CYCLES_BETWEEN_KEYS = 8000 };

static avr_t *chip;
static unsigned long long cycles_to_output;

static void show(avr_irq_t *line, uint32_t value, void *unused) {
    if (cycles_to_output == 0) {
        cycles_to_output = chip->cycle;
    }
    putchar((int)value);
}

static int read_key(unsigned char *key) {
    struct pollfd keyboard = {.fd = STDIN_FILENO, .events = POLLIN};
    fflush(stdout);
    return poll(&keyboard, 1, 0) > 0 && read(STDIN_FILENO, key, 1) == 1;
}

static avr_cycle_count_t offer_key(avr_t *same, avr_cycle_count_t now, void *line) {
    unsigned char key;
    fflush(stdout);
    if ((chip->data[UCSR0B] & RXEN0) && !(chip->data[UCSR0A] & RXC0) && read_key(&key)) {
        avr_raise_irq(line, key);
    }
    return now + CYCLES_BETWEEN_KEYS;
}

static void connect_usart(void) {
    uint32_t no_flags = 0;
    avr_ioctl(chip, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_t *usart = avr_io_getirq(chip, AVR_IOCTL_UART_GETIRQ('0'), 0);
    avr_irq_register_notify(usart + UART_IRQ_OUTPUT, show, NULL);
    avr_cycle_timer_register(chip, CYCLES_BETWEEN_KEYS, offer_key, usart + UART_IRQ_INPUT);
}

static avr_irq_t *pin(char port, int bit) {
    return avr_io_getirq(chip, AVR_IOCTL_IOPORT_GETIRQ(port), bit);
}

/* The bits of a frame in either direction, which shift right until a marker bit leaves. 0 between frames. */
static unsigned frame_out, frame_in;
static int out_level;

static avr_cycle_count_t sample_bit(avr_t *same, avr_cycle_count_t now, void *unused) {
    int is_last = frame_out & 1;
    frame_out = frame_out >> 1 | out_level << 8;
    if (is_last) {
        show(NULL, frame_out >> 1, NULL);
        frame_out = 0;
        return 0;
    }
    return now + chip->frequency / BAUD;
}

static void watch_for_start_bit(avr_irq_t *line, uint32_t level, void *unused) {
    if (out_level && !(level & 1) && frame_out == 0) {
        frame_out = 0x80;
        avr_cycle_timer_register(chip, chip->frequency / BAUD * 3 / 2, sample_bit, NULL);
    }
    out_level = level & 1;
}

/* With no buffer on the chip, a key is typed only once the program has been watching the pin, as a person would wait. */
static int has_read_port;

static int is_about_to_read_port(void) {
    unsigned instruction = chip->flash[chip->pc] | chip->flash[chip->pc + 1] << 8;
    return (instruction & ANY_REGISTER) == IN_FROM_PINB;
}

static avr_cycle_count_t drive_bit(avr_t *same, avr_cycle_count_t now, void *unused) {
    unsigned char key;
    if (frame_in == 0 && has_read_port && (chip->data[TINY_PORTB] & 1 << IN_PIN) && read_key(&key)) {
        frame_in = 0x200 | key << 1;
    }
    avr_raise_irq(pin('B', IN_PIN), frame_in == 0 || (frame_in & 1));
    frame_in >>= 1;
    has_read_port = 0;
    return now + chip->frequency / BAUD;
}

/* simavr has no modes for the ATtiny85's timer 1. Clearing at OCR1C is its CTC mode, as the board keeps OCR1A the same. */
static void complete_timer_1(void) {
    for (avr_io_t *device = chip->io_port; device != NULL; device = device->next) {
        avr_timer_t *timer = (avr_timer_t *)device;
        if (strcmp(device->kind, "timer") == 0 && timer->name == '1') {
            timer->wgm_op[0] = (avr_timer_wgm_t)AVR_TIMER_WGM_CTC();
            for (int source = 1; source < 16; source++) {
                timer->cs_div[source] = source - 1;
            }
        }
    }
}

static void trace_pin(avr_irq_t *line, uint32_t level, void *name) {
    int code = (int)(intptr_t)name;
    fprintf(stderr, "pin %llu P%c%d %d\n", (unsigned long long)chip->cycle, code / 8, code % 8, level & 1);
}

static void trace_pins(void) {
    for (int code = 'A' * 8; code < 'M' * 8; code++) {
        if (pin(code / 8, code % 8) != NULL) {
            avr_irq_register_notify(pin(code / 8, code % 8), trace_pin, (void *)(intptr_t)code);
        }
    }
}

static void discard_log(avr_t *same, const int level, const char *format, va_list arguments) {}

int main(int count, char **arguments) {
    FILE *image = count >= 5 ? fopen(arguments[3], "rb") : NULL;
    avr_global_logger_set(discard_log);
    if (image == NULL || (chip = avr_make_mcu_by_name(arguments[1])) == NULL) {
        return 2;
    }
    unsigned long long limit = strtoull(arguments[4], NULL, 10);
    int is_tiny = strcmp(arguments[1], "attiny85") == 0;
    avr_init(chip);
    chip->frequency = strtoul(arguments[2], NULL, 10);
    chip->codeend = fread(chip->flash, 1, chip->flashend + 1, image);
    memset(chip->data + chip->ioend + 1, 0xC9, chip->ramend - chip->ioend);
    if (is_tiny) {
        complete_timer_1();
        avr_irq_register_notify(pin('B', OUT_PIN), watch_for_start_bit, NULL);
        avr_cycle_timer_register(chip, 1, drive_bit, NULL);
    } else {
        connect_usart();
    }
    if (count > 5) {
        trace_pins();
    }

    while (chip->cycle <= limit) {
        has_read_port |= is_tiny && frame_in == 0 && is_about_to_read_port();
        int state = avr_run(chip);
        if (state == cpu_Done) {
            fprintf(stderr, "exit %d %llu %llu\n", chip->data[is_tiny ? TINY_GPIOR0 : MEGA_GPIOR0],
                    (unsigned long long)chip->cycle, cycles_to_output);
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
