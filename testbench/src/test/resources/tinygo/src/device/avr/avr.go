// The signatures of what the helpers use of this package of TinyGo, so that Go can check their types.
package avr

import "runtime/volatile"

const IRQ_TIMER1_COMPA = 11

var TCCR1A, TCCR1B, TCNT1H, TCNT1L, OCR1AH, OCR1AL, TIFR1, TIMSK1 *volatile.Register8
