package format

import (
	"io"
	"math"
	"strconv"
)

const bufferSize = 64 << 10

// Output is a buffered writer that keeps its first error until Flush.
type Output struct {
	w       io.Writer
	buf     []byte
	flushed int
	err     error

	// A model repeats few numbers many times, and formatting one is slow.
	recent [1024]spelling
}

type spelling struct {
	value float64
	size  uint8
	text  [24]byte
}

// NewOutput returns an Output that writes to w.
func NewOutput(w io.Writer) *Output {
	return &Output{w: w, buf: make([]byte, 0, bufferSize+1024)}
}

// Text writes s.
func (o *Output) Text(s string) *Output {
	o.buf = append(o.buf, s...)
	return o
}

// Bytes writes b.
func (o *Output) Bytes(b []byte) *Output {
	o.buf = append(o.buf, b...)
	return o
}

// Byte writes c.
func (o *Output) Byte(c byte) *Output {
	o.buf = append(o.buf, c)
	return o
}

// Int writes n.
func (o *Output) Int(n int) *Output {
	if n < 0 {
		o.Byte('-')
		n = -n
	}
	// Most of a .nl file is short numbers, and strconv would copy each of them.
	b, rest := append(o.buf, 0), uint(n)
	for limit := uint(9); rest > limit; limit = 10*limit + 9 {
		b = append(b, 0)
	}
	for i := len(b) - 1; i >= len(o.buf); i-- {
		b[i], rest = '0'+byte(rest%10), rest/10
	}
	o.buf = b
	return o
}

// Float writes the shortest text that reads back as v. Zero has no sign.
func (o *Output) Float(v float64) *Output {
	if math.Abs(v) < 1e9 && v == float64(int(v)) {
		return o.Int(int(v))
	}
	s := &o.recent[math.Float64bits(v)*0x9e3779b97f4a7c15>>54]
	if s.value != v {
		s.value, s.size = v, uint8(len(strconv.AppendFloat(s.text[:0], v, 'g', -1, 64)))
	}
	return o.Bytes(s.text[:s.size])
}

// Line ends a line.
func (o *Output) Line() {
	o.buf = append(o.buf, '\n')
	if len(o.buf) >= bufferSize {
		o.drain()
	}
}

// Len returns the number of bytes written so far.
func (o *Output) Len() int { return o.flushed + len(o.buf) }

func (o *Output) drain() {
	if o.err == nil {
		_, o.err = o.w.Write(o.buf)
	}
	o.flushed += len(o.buf)
	o.buf = o.buf[:0]
}

// Flush writes what is buffered, and returns the first error.
func (o *Output) Flush() error {
	o.drain()
	return o.err
}
