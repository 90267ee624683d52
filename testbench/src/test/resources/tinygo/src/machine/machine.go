// The signatures of what the helpers use of this package of TinyGo, so that Go can check their types.
package machine

type Pin uint8
type PinMode uint8
type PinChange uint8
type PinConfig struct{ Mode PinMode }
type ADC struct{ Pin Pin }
type ADCConfig struct{}
type UART struct{}

const NoPin = Pin(0xff)

const (
	D0 Pin = iota
	D1
	D2
	D3
	D4
	D5
	D6
	D7
	D8
	D9
	D10
	D11
	D12
	D13
	ADC0
	ADC1
	ADC2
	ADC3
	ADC4
	ADC5
	P0
	P1
	P2
	P3
	P4
	P5
	P6
	P7
	P8
	P9
	P10
	P11
	P12
	P13
	P14
	P15
	P16
	P19
	P20
	SCL_PIN
	SDA_PIN
	LED
	LED_COL_3
	LED_ROW_2
	LED_ROW_3
)

const (
	PinInput PinMode = iota
	PinInputPullup
	PinOutput
)

const (
	PinRising PinChange = iota
	PinFalling
	PinToggle
)

var Serial *UART

func (Pin) Configure(PinConfig)                     {}
func (Pin) Set(bool)                                {}
func (Pin) Get() bool                               { return false }
func (Pin) SetInterrupt(PinChange, func(Pin)) error { return nil }
func (ADC) Configure(ADCConfig)                     {}
func (ADC) Get() uint16                             { return 0 }
func (*UART) WriteByte(byte) error                  { return nil }
func (*UART) ReadByte() (byte, error)               { return 0, nil }
func (*UART) Buffered() int                         { return 0 }
func InitADC()                                      {}
func CPUReset()                                     {}
