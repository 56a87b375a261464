package bindings

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"regexp"
	"strings"
)

// lookUp returns the schema's metadata for a key. It points into the producer's memory.
func (s *arrowSchema) lookUp(key string) []byte {
	if !s.metadata.IsReal() {
		return nil
	}
	// The format is a count, and then each key and value after its length.
	at := 0
	next := func(length int) []byte {
		at += length
		return s.metadata.Slice(int64(at))[at-length:]
	}
	length := func() int { return max(0, int(int32(binary.NativeEndian.Uint32(next(4))))) }
	for range length() {
		if name, value := next(length()), next(length()); string(name) == key {
			return value
		}
	}
	return nil
}

// extension names the type that gives a field's stored values another meaning, if any.
func (s *arrowSchema) extension() string {
	name := string(s.lookUp("ARROW:extension:name"))
	if name == "arrow.fixed_shape_tensor" { // its numbers are just numbers
		return ""
	}
	return name
}

// indexNames returns the columns in which pandas stored a frame's index.
func (s *arrowSchema) indexNames() (names []string) {
	// The key comes first, and the rest describes every column, so read no further.
	decoder := json.NewDecoder(bytes.NewReader(s.lookUp("pandas")))
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return nil
	}
	for decoder.More() {
		var value any
		key, err := decoder.Token()
		if err != nil || decoder.Decode(&value) != nil {
			return nil
		}
		if entries, isList := value.([]any); isList && key == "index_columns" {
			for _, entry := range entries {
				if name, isStored := entry.(string); isStored { // a range is only described
					names = append(names, name)
				}
			}
			break
		}
	}
	return names
}

var unnamedIndex = regexp.MustCompile(`^__(index_level_\d+|null_dask_index)__$`)

// isUnnamedIndex knows an index whose metadata was lost, as it is in polars.
func isUnnamedIndex(name string) bool {
	return strings.HasPrefix(name, "__") && unnamedIndex.MatchString(name)
}
