// The signatures of what the helpers use of this package of TinyGo, so that Go can check their types.
package volatile

type Register8 struct{}
type Register32 struct{}

func (*Register8) Set(uint8)      {}
func (*Register32) Set(uint32)    {}
func (*Register32) Get() uint32   { return 0 }
func LoadUint8(*uint8) uint8      { return 0 }
func StoreUint8(*uint8, uint8)    {}
func LoadUint16(*uint16) uint16   { return 0 }
func StoreUint16(*uint16, uint16) {}
func LoadUint32(*uint32) uint32   { return 0 }
func StoreUint32(*uint32, uint32) {}
