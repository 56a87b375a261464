package main

import (
	"fmt"
	"slices"
	"strings"
)

// function is the kernel being written. Every argument takes 8 bytes.
type function struct {
	precision
	arguments []string
	free      []string // general registers; the others are Go's or the system's
}

// begin opens a function, whose pointers come before its integers.
func (p precision) begin(name, pointers, integers, result string) *function {
	f := &function{precision: p, arguments: strings.Split(pointers+", "+integers, ", ")}
	for r := range 26 {
		if r != 18 {
			f.free = append(f.free, fmt.Sprint("R", r))
		}
	}
	size := 8 * len(f.arguments)
	if result != "" {
		size, result = size+8, " "+result
	}
	fmt.Fprintf(&stubs, "\n//go:noescape\nfunc %s%s(%s unsafe.Pointer, %s int)%s\n", name, p.bits, pointers, integers,
		result)
	fmt.Fprintf(&assembly, "\nTEXT ·%s%s(SB), NOSPLIT, $0-%d\n", name, p.bits, size)
	return f
}

func emit(format string, operands ...any) { fmt.Fprintf(&assembly, "\t"+format+"\n", operands...) }

func label(name string) { fmt.Fprintf(&assembly, "\n%s:\n", name) }

func (f *function) register() string {
	r := f.free[0]
	f.free = f.free[1:]
	return r
}

func (f *function) registers(count int) (registers []string) {
	for range count {
		registers = append(registers, f.register())
	}
	return registers
}

func (f *function) argument(name string) string {
	r := f.register()
	emit("MOVD %s+%d(FP), %s", name, 8*slices.Index(f.arguments, name), r)
	return r
}

// bytes loads an argument that counts elements, as bytes.
func (f *function) bytes(name string) string {
	r := f.argument(name)
	emit("LSL $%d, %s", f.shift, r)
	return r
}

// spread points the registers at base and the rows below it.
func spread(rows []string, base, stride string) {
	emit("MOVD %s, %s", base, rows[0])
	for i := 1; i < len(rows); i++ {
		emit("ADD %s, %s, %s", stride, rows[i-1], rows[i])
	}
}

// countDown subtracts step from counter and jumps to target while it is positive.
func countDown(counter string, step int, target string) {
	emit("SUBS $%d, %s", step, counter)
	emit("BGT %s", target)
}

// fetchRow asks for the start of a row that the hardware cannot foresee. It finds the rest.
func fetchRow(row string) {
	for line := range 5 {
		emit("PRFM %d(%s), PLDL1KEEP", 56*line, row)
	}
}
