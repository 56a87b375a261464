package main

import (
	"math"
	"runtime"
	"testing"
	"unsafe"
)

// FuzzArguments passes arbitrary shapes and options over real memory. Whatever
// they are, the outcome must be a sound result or the caller's own fault.
func FuzzArguments(f *testing.F) {
	f.Add(int8(12), int8(3), int8(3), int8(1), int8(0), int64(20), int64(3), 0.5, 1.0, int32(0), int32(0), uint8(0))
	f.Add(int8(5), int8(30), int8(-1), int8(7), int8(5), int64(9), int64(99), 1.0, 2.0, int32(4), int32(2), uint8(1))
	f.Add(int8(40), int8(2), int8(0), int8(0), int8(40), int64(9), int64(1), 0.0, 0.0, int32(2), int32(1), uint8(1))
	f.Add(int8(-1), int8(0), int8(1), int8(1), int8(-3), int64(math.MaxInt64), int64(-1), math.NaN(), math.Inf(1),
		int32(9), int32(-1), uint8(0))
	f.Add(int8(9), int8(9), int8(9), int8(1), int8(8), int64(5), int64(math.MaxInt64), 0.3, 1e308, int32(3), int32(2),
		uint8(2))
	f.Add(int8(9), int8(9), int8(9), int8(1), int8(0), int64(5), int64(math.MaxInt64), 0.3, 1e-308, int32(3), int32(2),
		uint8(4))

	const reach = 2 * 128 * 128
	values, labels := make([]float64, 2*reach), make([]cInt32, 128)
	for i := range values {
		values[i], labels[i%128] = math.Sin(float64(i*i)), cInt32(i%128%2)
	}
	f.Fuzz(func(
		t *testing.T, rows, columns, down, across, labelCount int8, draws, components int64, g, noise float64,
		null, noiseKind int32, flags uint8,
	) {
		if draws > 50 && draws <= math.MaxInt32 {
			t.Skip("valid, but slow")
		}
		report := &cError{size: cSize(unsafe.Sizeof(cError{}))}
		succeeded := func(s status) bool {
			if s == statusInternal || s != report.status || (s == statusOK) != (report.message[0] == 0) {
				t.Fatalf("status %d: %s", s,
					unsafe.String((*byte)(unsafe.Pointer(&report.message)), len(report.message)))
			}
			return s == statusOK
		}
		options := defaultOptions
		options.g = (*cDouble)(&g)
		options.n_g = 1
		options.n_sim = cInt(draws)
		options.n_components = cInt(components)
		options.null_model, options.noise, options.noise_variance = cInt32(null), cInt32(noiseKind), cDouble(noise)
		options.refine, options.size = cInt32(flags>>2&1), options.size+cSize(flags&2)

		var pins runtime.Pinner
		defer pins.Unpin()
		lent := func(pointer unsafe.Pointer) address {
			pins.Pin(pointer)
			return address(uintptr(pointer))
		}
		pins.Pin(options.g)
		var data, job handle
		if !succeeded(goDataFromBuffer(lent(unsafe.Pointer(&values[reach])), cInt(rows), cInt(columns), cInt(down),
			cInt(across), 0, &data, report)) {
			return
		}
		defer func() {
			if !succeeded(goJobFree(job, report)) || !succeeded(goDataFree(data, report)) ||
				succeeded(goDataFree(data, report)) {
				t.Error("a handle was not freed exactly once")
			}
		}()
		given, count := lent(unsafe.Pointer(&labels[0])), cInt(labelCount)
		if count == 0 {
			given = 0
		}
		test := cTestValue{size: cSize(unsafe.Sizeof(cTestValue{}))}
		tree := cTreeValue{size: cSize(unsafe.Sizeof(cTreeValue{}))}
		if flags&1 == 1 {
			if succeeded(goTreeStart(data, given, count, 0, 0, &options, &job, report)) &&
				succeeded(goTreeGet(job, &tree, report)) && tree.n_clusters < 1 {
				t.Errorf("%d clusters", tree.n_clusters)
			}
		} else if succeeded(goCompareStart(data, lent(unsafe.Pointer(&given)), lent(unsafe.Pointer(&count)), 0, 1,
			&options, &job, report)) && succeeded(goSigClustGet(job, 0, &test, report)) {
			if !(test.p_value > 0 && test.p_value <= 1) || math.IsNaN(float64(test.z_score)) {
				t.Errorf("p = %v, z = %v", test.p_value, test.z_score)
			}
		}
	})
}
