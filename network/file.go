package network

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxDesignBytes limits the size of a design file.
const maxDesignBytes = 64 << 20

// LoadDesign reads a design file. It does not audit it: see [Audit].
func LoadDesign(path string) (*Design, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	d, err := ReadDesign(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return d, nil
}

// ReadDesign reads a design as JSON, in UTF-8 or, after a byte-order mark, UTF-16.
// Keys that other tools have added are ignored.
func ReadDesign(r io.Reader) (*Design, error) {
	data, err := io.ReadAll(io.LimitReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), maxDesignBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxDesignBytes {
		return nil, fmt.Errorf("larger than %d MB, the limit for a design file", maxDesignBytes>>20)
	}
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	var d Design
	err = json.Unmarshal(data, &d)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("line %d: %w; a design is JSON, as `whens solve --json` writes it", line(syntax.Offset), err)
	}
	if d.Version > Version {
		return nil, fmt.Errorf("version: is %d, but this release reads version %d; update whens", d.Version, Version)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fmt.Errorf("line %d: %s: found %s, expected %v", line(mismatch.Offset), mismatch.Field, mismatch.Value, mismatch.Type.Kind())
	}
	if err != nil {
		return nil, err
	}
	if len(d.Pipes) == 0 || len(d.Units) == 0 {
		return nil, errors.New("has no pipes or no units; give a design, as `whens solve --json` writes it")
	}
	return &d, nil
}

// WriteJSON writes the design file.
func (d *Design) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(d)
}
