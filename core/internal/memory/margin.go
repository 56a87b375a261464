package memory

import "runtime/metrics"

// margin is the address space that Go itself may take during a job of this size. It ends the process if it
// cannot have a stack for another thread, or another arena for its heap.
func margin(need float64) float64 {
	const stacks, arena = 16 << 20, 64 << 20
	if !isAddressLimited() {
		return 0
	}
	idle := []metrics.Sample{
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(idle)
	if need <= float64(idle[0].Value.Uint64()+idle[1].Value.Uint64()) {
		return stacks
	}
	return stacks + arena
}
