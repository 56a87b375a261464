// Command generate writes the AVX2 and FMA kernels, or with -wide those for AVX-512. Each one's plain loop is in
// ../portable.go.
package main

import (
	"flag"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var (
	wide        = flag.Bool("wide", false, "write the AVX-512 kernels")
	vectorBytes = 32
	vector      = build.YMM
)

// precision holds what differs between float32 and float64 kernels.
type precision struct {
	bits               string
	size               int
	broadcast          func(from, to operand.Op)
	fma, add, multiply func(...operand.Op)
}

var (
	single = precision{
		"32", 4, func(a, b operand.Op) { build.VBROADCASTSS(a, b) }, build.VFMADD231PS, build.VADDPS, build.VMULPS,
	}
	double = precision{
		"64", 8, func(a, b operand.Op) { build.VBROADCASTSD(a, b) }, build.VFMADD231PD, build.VADDPD, build.VMULPD,
	}
)

func main() {
	build.ConstraintExpr("!noasm")
	flag.Parse()
	if *wide {
		vectorBytes, vector = 64, build.ZMM
		for vectors := 1; vectors <= 3; vectors++ {
			widePanel(single, vectors)
			widePanel(double, vectors)
		}
		axpy(double, "wideAxpy")
		prefixDots(single, "widePrefixDots")
		addToGroups("wideAddToGroups", 1)
		addToGroups("wideAddToThreeGroups", 3)
		wideFourDots()
		addRows(single, "wideAddRows")
		for rows := 2; rows <= 18; rows += 2 {
			wideCross(rows)
		}
		wideNormals()
		gather("wideGather")
		scatter("wideScatter")
		build.Generate()
		return
	}
	for _, p := range []precision{single, double} {
		for vectors := 1; vectors <= 3; vectors++ {
			panel(p, vectors)
		}
		rowProducts(p, "rowDots", false)
		rowProducts(p, "rowNorms", true)
		addRows(p, "addRows")
		dot(p)
		axpy(p, "axpy")
		prefixDots(p, "prefixDots")
	}
	pickedDots()
	markBelow()
	blend()
	addToGroups("addToGroups", 1)
	normals()
	gather("gather")
	scatter("scatter")
	build.Generate()
}

// begin opens a function in whose signature T stands for the precision's type.
func (p precision) begin(name, signature string) {
	build.TEXT(name+p.bits, build.NOSPLIT, strings.ReplaceAll(signature, "T", "float"+p.bits))
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// inMemory addresses an argument for which no register is left.
func inMemory(name string) operand.Mem {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return parameter.Addr
}

// fetchRow asks for the start of a row that the hardware cannot foresee. It finds the rest.
func fetchRow(row reg.Register) {
	for line := range 5 {
		build.PREFETCHT0(at(row, 55*line))
	}
}

// bytes loads an argument that counts elements, as bytes.
func (p precision) bytes(name string) reg.Register {
	r := argument(name)
	build.LEAQ(operand.Mem{Base: zeroed(), Index: r, Scale: uint8(p.size)}, r)
	return r
}

func zeroed() reg.Register {
	r := build.GP64()
	build.XORQ(r, r)
	return r
}

func copied(from reg.Register) reg.Register {
	r := build.GP64()
	build.MOVQ(from, r)
	return r
}

func tripled(from reg.Register) reg.Register {
	r := build.GP64()
	build.LEAQ(operand.Mem{Base: from, Index: from, Scale: 2}, r)
	return r
}

func zeroVectors(n int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, n)
	for i := range vectors {
		vectors[i] = vector()
		build.VXORPS(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

func loaded(from operand.Mem) reg.VecVirtual {
	x := vector()
	build.VMOVUPS(from, x)
	return x
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// fourRows addresses base and the three rows below it.
func fourRows(base, stride, tripleStride reg.Register) []operand.Mem {
	return []operand.Mem{
		{Base: base},
		{Base: base, Index: stride, Scale: 1},
		{Base: base, Index: stride, Scale: 2},
		{Base: base, Index: tripleStride, Scale: 1},
	}
}

func advance(r reg.Register, by int) { build.ADDQ(operand.U32(by), r) }

// countDown subtracts step from counter and jumps to label while it is positive.
func countDown(counter reg.Register, step int, label string) {
	build.SUBQ(operand.U32(step), counter)
	build.JG(operand.LabelRef(label))
}
