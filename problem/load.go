package problem

import (
	"encoding/json"
	"fmt"
	"os"
)

// Option changes how a problem is read.
type Option func(*settings)

type settings struct{ minApproach *float64 }

// WithMinApproach sets the minimum approach, in K, whatever the file says.
func WithMinApproach(kelvin float64) Option {
	return func(s *settings) { s.minApproach = &kelvin }
}

// Load reads and validates a problem file.
func Load(path string, options ...Option) (*Problem, error) {
	var s settings
	for _, option := range options {
		option(&s)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var p Problem
	if err := json.Unmarshal(data, &p); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if s.minApproach != nil {
		p.MinApproach = *s.minApproach
	}
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &p, nil
}
