// The signatures of what the helpers use of this package of TinyGo, so that Go can check their types.
package nrf

import "runtime/volatile"

const IRQ_TIMER0 = 8

var TIMER0 *struct {
	TASKS_START, TASKS_STOP, TASKS_CLEAR, BITMODE, PRESCALER, SHORTS, INTENSET volatile.Register32
	CC, EVENTS_COMPARE                                                         [4]volatile.Register32
}
