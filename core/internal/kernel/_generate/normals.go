package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var constants = map[uint32]operand.Mem{}

// repeatedBits is a constant in every lane. They stay in memory because there are more of them
// than registers. Go aligns them only to 32 bytes, so AVX-512 takes one lane's and copies it.
func repeatedBits(bits uint32) operand.Op {
	if _, ok := constants[bits]; !ok {
		constants[bits] = build.GLOBL(fmt.Sprintf("lanes%08x", bits), build.RODATA|build.NOPTR)
		for i := 0; i == 0 || i < 4 && !*wide; i++ {
			build.DATA(8*i, operand.U64(uint64(bits)<<32|uint64(bits)))
		}
	}
	if !*wide {
		return constants[bits]
	}
	x := vector()
	build.VBROADCASTSS(constants[bits], x)
	return x
}

func repeated(value float64) operand.Op { return repeatedBits(math.Float32bits(float32(value))) }

// abreast is vectors that go through the same instructions in turn, so that none waits on its last.
type abreast []reg.VecVirtual

func (x abreast) fresh() abreast {
	y := make(abreast, len(x))
	for k := range y {
		y[k] = vector()
	}
	return y
}

// each writes an instruction for every vector. An operand that is not abreast is common to all.
func each(instruction func(...operand.Op), operands ...any) {
	for k := range operands[len(operands)-1].(abreast) {
		var own []operand.Op
		for _, o := range operands {
			if x, ok := o.(abreast); ok {
				o = x[k]
			}
			own = append(own, o.(operand.Op))
		}
		instruction(own...)
	}
}

// polynomial evaluates the coefficients, lowest power first, at x.
func polynomial(x abreast, coefficients ...float64) abreast {
	y, last := x.fresh(), len(coefficients)-1
	each(build.VMOVUPS, repeated(coefficients[last]), y)
	for i := last - 1; i >= 0; i-- {
		each(build.VFMADD213PS, repeated(coefficients[i]), x, y)
	}
	return y
}

func rotateLeft(x reg.VecVirtual, by uint8) {
	wrapped := build.YMM()
	build.VPSRLD(operand.U8(32-by), x, wrapped)
	build.VPSLLD(operand.U8(by), x, x)
	build.VPOR(wrapped, x, x)
}

// nextBits steps 8 xoshiro128++ generators.
func nextBits(s []reg.VecVirtual) reg.VecVirtual {
	bits, shifted := build.YMM(), build.YMM()
	build.VPADDD(s[0], s[3], bits)
	rotateLeft(bits, 7)
	build.VPADDD(s[0], bits, bits)
	build.VPSLLD(operand.U8(9), s[1], shifted)
	for _, pair := range [][2]int{{0, 2}, {1, 3}, {2, 1}, {3, 0}} {
		build.VPXOR(s[pair[0]], s[pair[1]], s[pair[1]])
	}
	build.VPXOR(shifted, s[2], s[2])
	rotateLeft(s[3], 11)
	return bits
}

// radius turns bits into sqrt(-2 log u). With u = 2^e m and m near 1,
// log m = 2 atanh((m-1)/(m+1)), whose series reaches float32 in five terms.
func radius(u abreast) abreast {
	each(build.VPSRLD, operand.U8(1), u, u)
	each(build.VCVTDQ2PS, u, u)
	each(build.VADDPS, repeated(0.5), u, u)
	e, m := u.fresh(), u.fresh()
	each(build.VPSUBD, repeated(0x1p31/math.Sqrt2), u, e)
	each(build.VANDPS, repeatedBits(1<<23-1), e, m)
	each(build.VPADDD, repeated(1/math.Sqrt2), m, m)
	each(build.VPSRAD, operand.U8(23), e, e)
	each(build.VCVTDQ2PS, e, e)
	ratio, square := u.fresh(), u.fresh()
	each(build.VSUBPS, repeated(1), m, ratio)
	each(build.VADDPS, repeated(1), m, m)
	each(build.VDIVPS, m, ratio, ratio)
	each(build.VMULPS, ratio, ratio, square)
	r := polynomial(square, -4, -4.0/3, -4.0/5, -4.0/7, -4.0/9)
	each(build.VMULPS, ratio, r, r)
	each(build.VFMADD231PS, repeated(-2*math.Ln2), e, r)
	each(build.VSQRTPS, r, r)
	return r
}

// direction turns bits into a point on the unit circle. The low 31 give an angle
// within ±π/2, where Taylor series suffice, and the top one the cosine's sign.
func direction(bits abreast) (cos, sin abreast) {
	angle, square := bits.fresh(), bits.fresh()
	each(build.VPADDD, bits, bits, angle)
	each(build.VCVTDQ2PS, angle, angle)
	each(build.VMULPS, repeated(math.Pi/0x1p32), angle, angle)
	each(build.VMULPS, angle, angle, square)
	cos = polynomial(square, 1, -1.0/2, 1.0/24, -1.0/720, 1.0/40320, -1.0/3628800, 1.0/479001600)
	sin = polynomial(square, 1, -1.0/6, 1.0/120, -1.0/5040, 1.0/362880, -1.0/39916800)
	each(build.VMULPS, angle, sin, sin)
	each(build.VANDPS, repeatedBits(1<<31), bits, bits)
	each(build.VXORPS, bits, cos, cos)
	return cos, sin
}

// normals makes three short passes over dst. In one loop the chain of dependent
// instructions is too long for the processor to overlap the iterations.
func normals() {
	single.begin("normals", "func(state *[4][8]uint32, dst, scale *T, count int)")
	pass := func(label string, body func(first, second operand.Mem)) {
		dst, count := argument("dst"), argument("count")
		build.Label(label)
		body(at(dst, 0), at(dst, vectorBytes))
		advance(dst, 2*vectorBytes)
		countDown(count, 16, label)
	}

	state := argument("state")
	words := make([]reg.VecVirtual, 4)
	for i := range words {
		words[i] = loaded(at(state, i*vectorBytes))
	}
	pass("bits", func(first, second operand.Mem) {
		build.VMOVUPS(nextBits(words), first)
		build.VMOVUPS(nextBits(words), second)
	})
	for i, word := range words {
		build.VMOVUPS(word, at(state, i*vectorBytes))
	}

	pass("radii", func(first, _ operand.Mem) { build.VMOVUPS(radius(abreast{loaded(first)})[0], first) })

	scale := argument("scale")
	pass("directions", func(first, second operand.Mem) {
		cos, sin := direction(abreast{loaded(second)})
		r := loaded(first)
		for i, x := range []reg.VecVirtual{cos[0], sin[0]} {
			build.VMULPS(r, x, x)
			build.VMULPS(at(scale, i*vectorBytes), x, x)
			build.VMOVUPS(x, first.Offset(i*vectorBytes))
		}
		advance(scale, 2*vectorBytes)
	})
	end()
}
