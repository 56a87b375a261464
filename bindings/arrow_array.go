package bindings

import (
	"unsafe"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/bitutil"
	"github.com/apache/arrow/go/v17/arrow/cdata"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"gowci/bindings/foreign"
)

// arrowArray is struct ArrowArray of the Arrow C data interface.
type arrowArray struct {
	length, nullCount, offset, bufferCount, childCount int64
	buffers                                            foreign.Pointer[foreign.Pointer[byte]]
	children                                           foreign.Pointer[foreign.Pointer[arrowArray]]
	dictionary                                         foreign.Pointer[arrowArray]
	release, privateData                               uintptr
}

func (a *arrowArray) asC() *cdata.CArrowArray { return (*cdata.CArrowArray)(unsafe.Pointer(a)) }

// buffer returns the address of buffer k, which [arrowArray.slots] has shown to be listed.
func (a *arrowArray) buffer(k int64) foreign.Pointer[byte] { return a.buffers.Slice(a.bufferCount)[k] }

// maxSlots keeps sums and products of offsets from overflowing.
const maxSlots = 1 << 44

// span is count consecutive slots of an array, from start, its offset included.
type span struct {
	*arrowArray
	start, count int64
}

var errMalformed = UsageError("an Arrow array is malformed, or does not match its schema")

// slots returns count slots of a from the given one on.
func (a *arrowArray) slots(from, count int64) (span, error) {
	switch {
	case a == nil, a.offset < 0, a.offset > maxSlots, a.length > maxSlots, count < 0, from+count > a.length:
		return span{}, errMalformed
	case a.bufferCount < 1, a.bufferCount > maxSlots, !a.buffers.IsReal(), a.nullCount > 0 && !a.buffer(0).IsReal():
		return span{}, errMalformed
	}
	return span{a, a.offset + from, count}, nil
}

// child returns the slots of child i, one of total, that belong to s. Each slot of
// s has width of them.
func (s span) child(i, total, width int) (span, error) {
	if s.childCount != int64(total) || !s.children.IsReal() || s.start+s.count > maxSlots/int64(width) {
		return span{}, errMalformed
	}
	return s.children.Slice(s.childCount)[i].Get().slots(s.start*int64(width), s.count*int64(width))
}

// firstNull returns the position in s of its first null, or -1.
func (s span) firstNull() int {
	if s.nullCount == 0 || !s.buffer(0).IsReal() {
		return -1
	}
	validity := s.buffer(0).Slice(bitutil.BytesForBits(s.start + s.count))
	for i := range int(s.count) {
		if bitutil.BitIsNotSet(validity, int(s.start)+i) {
			return i
		}
	}
	return -1
}

func (s span) isNull(i int) bool { return span{s.arrowArray, s.start + int64(i), 1}.firstNull() == 0 }

// borrow shows Arrow the values of a span that has some, and no children. The result knows
// nothing of nulls, and does not own the memory.
//
// Arrow's own importer would hold the address of an empty buffer as a pointer, and frees the
// wrong pointers when it meets an error.
func (s span) borrow(t arrow.DataType) (arrow.Array, error) {
	sizes, err := s.bufferSizes(t)
	if err != nil {
		return nil, err
	}
	buffers := []*memory.Buffer{nil}
	for k, size := range sizes {
		address := s.buffer(int64(k) + 1)
		if size < 0 || size > maxSlots || size > 0 && !address.IsReal() {
			return nil, errMalformed
		}
		buffers = append(buffers, memory.NewBufferBytes(address.Slice(size)))
	}
	data := array.NewData(t, int(s.count), buffers, nil, 0, int(s.start))
	defer data.Release()
	return array.MakeFromData(data), nil
}

// bufferSizes returns the bytes in each buffer of values, which are those after the first.
func (s span) bufferSizes(t arrow.DataType) ([]int64, error) {
	if s.bufferCount < 2 || !s.buffer(1).IsReal() {
		return nil, errMalformed
	}
	end := s.start + s.count
	fixed, isFixed := t.(arrow.FixedWidthDataType)
	switch {
	case t.ID() == arrow.STRING && s.bufferCount == 3:
		return []int64{4 * (end + 1), int64(foreign.Pointer[int32](s.buffer(1)).Slice(end + 1)[end])}, nil
	case t.ID() == arrow.LARGE_STRING && s.bufferCount == 3:
		return []int64{8 * (end + 1), foreign.Pointer[int64](s.buffer(1)).Slice(end + 1)[end]}, nil
	case t.ID() == arrow.STRING_VIEW:
		// After the views come the buffers of long strings, and last the list of their sizes.
		count := s.bufferCount - 3
		sizes := foreign.Pointer[int64](s.buffer(s.bufferCount - 1)).Slice(count)
		if int64(len(sizes)) == count {
			return append([]int64{int64(arrow.ViewHeaderSizeBytes) * end}, sizes...), nil
		}
	case isFixed && s.bufferCount == 2:
		return []int64{bitutil.BytesForBits(end * int64(fixed.BitWidth()))}, nil
	}
	return nil, errMalformed
}
