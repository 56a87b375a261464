package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var constants = map[uint32]operand.Mem{}

// repeatedBits is a constant in every lane. They stay in memory because there
// are more of them than registers.
func repeatedBits(bits uint32) operand.Mem {
	if _, ok := constants[bits]; !ok {
		constants[bits] = build.GLOBL(fmt.Sprintf("lanes%08x", bits), build.RODATA|build.NOPTR)
		for i := range vectorBytes / 8 {
			build.DATA(8*i, operand.U64(uint64(bits)<<32|uint64(bits)))
		}
	}
	return constants[bits]
}

func repeated(value float64) operand.Mem { return repeatedBits(math.Float32bits(float32(value))) }

// polynomial evaluates the coefficients, lowest power first, at x.
func polynomial(x reg.VecVirtual, coefficients ...float64) reg.VecVirtual {
	y, last := vector(), len(coefficients)-1
	build.VMOVUPS(repeated(coefficients[last]), y)
	for i := last - 1; i >= 0; i-- {
		build.VFMADD213PS(repeated(coefficients[i]), x, y)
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
func radius(u reg.VecVirtual) reg.VecVirtual {
	build.VPSRLD(operand.U8(1), u, u)
	build.VCVTDQ2PS(u, u)
	build.VADDPS(repeated(0.5), u, u)
	e, m := vector(), vector()
	build.VPSUBD(repeated(0x1p31/math.Sqrt2), u, e)
	build.VANDPS(repeatedBits(1<<23-1), e, m)
	build.VPADDD(repeated(1/math.Sqrt2), m, m)
	build.VPSRAD(operand.U8(23), e, e)
	build.VCVTDQ2PS(e, e)
	ratio, square := vector(), vector()
	build.VSUBPS(repeated(1), m, ratio)
	build.VADDPS(repeated(1), m, m)
	build.VDIVPS(m, ratio, ratio)
	build.VMULPS(ratio, ratio, square)
	r := polynomial(square, -4, -4.0/3, -4.0/5, -4.0/7, -4.0/9)
	build.VMULPS(ratio, r, r)
	build.VFMADD231PS(repeated(-2*math.Ln2), e, r)
	build.VSQRTPS(r, r)
	return r
}

// direction turns bits into a point on the unit circle. The low 31 give an angle
// within ±π/2, where Taylor series suffice, and the top one the cosine's sign.
func direction(bits reg.VecVirtual) (cos, sin reg.VecVirtual) {
	angle, square := vector(), vector()
	build.VPADDD(bits, bits, angle)
	build.VCVTDQ2PS(angle, angle)
	build.VMULPS(repeated(math.Pi/0x1p32), angle, angle)
	build.VMULPS(angle, angle, square)
	cos = polynomial(square, 1, -1.0/2, 1.0/24, -1.0/720, 1.0/40320, -1.0/3628800, 1.0/479001600)
	sin = polynomial(square, 1, -1.0/6, 1.0/120, -1.0/5040, 1.0/362880, -1.0/39916800)
	build.VMULPS(angle, sin, sin)
	build.VANDPS(repeatedBits(1<<31), bits, bits)
	build.VXORPS(bits, cos, cos)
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

	pass("radii", func(first, _ operand.Mem) { build.VMOVUPS(radius(loaded(first)), first) })

	scale := argument("scale")
	pass("directions", func(first, second operand.Mem) {
		cos, sin := direction(loaded(second))
		r := loaded(first)
		for i, x := range []reg.VecVirtual{cos, sin} {
			build.VMULPS(r, x, x)
			build.VMULPS(at(scale, i*vectorBytes), x, x)
			build.VMOVUPS(x, first.Offset(i*vectorBytes))
		}
		advance(scale, 2*vectorBytes)
	})
	end()
}
