// Package fault holds the errors and the warnings that every stage reports with.
package fault

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Kind says whose fault an error is.
type Kind int

// The kinds of error.
const (
	Value    Kind = iota + 1 // bad data, labels or options
	Memory                   // the job is too large
	Internal                 // a recovered panic
)

// Error is a failure with, where it has one, a place in the data.
type Error struct {
	Kind Kind
	// Row and Column count from 0, and are -1 where they do not apply.
	Row, Column int
	// Text may hold {row} and {column}, since languages count differently.
	Text string
}

// New formats an error that has no place in the data.
func New(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Row: -1, Column: -1, Text: fmt.Sprintf(format, args...)}
}

// At formats a Value error at a row and column.
func At(row, column int, format string, args ...any) *Error {
	return &Error{Kind: Value, Row: row, Column: column, Text: fmt.Sprintf(format, args...)}
}

// Message is the text with rows and columns counted from base.
func (e *Error) Message(base int) string {
	return strings.NewReplacer(
		"{row}", strconv.Itoa(e.Row+base),
		"{column}", strconv.Itoa(e.Column+base),
	).Replace(e.Text)
}

func (e *Error) Error() string { return e.Message(0) }

// Invalid formats a Value error that has no place in the data.
func Invalid(format string, args ...any) error { return New(Value, format, args...) }

// BadEntry describes a value that is not finite, or else a negative distance.
func BadEntry(row, column int, value float64) error {
	switch {
	case math.IsNaN(value):
		return At(row, column, "X has a missing value (NaN) at row {row}, column {column}; impute it, or drop that row")
	case math.IsInf(value, 0):
		return At(row, column, "X has an infinite value (%v) at row {row}, column {column}; if it is the log of 0, "+
			"use log1p", value)
	}
	return At(row, column, "distances cannot be negative, but at row {row}, column {column} X has %.6g", value)
}
