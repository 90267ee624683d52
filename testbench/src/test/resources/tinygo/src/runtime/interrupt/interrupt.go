// The signatures of what the helpers use of this package of TinyGo, so that Go can check their types.
package interrupt

type State uint8
type Interrupt struct{}

func New(int, func(Interrupt)) Interrupt { return Interrupt{} }
func (Interrupt) Enable()                {}
func Disable() State                     { return 0 }
func Restore(State)                      {}
func In() bool                           { return false }
