package export_test

import (
	"testing"

	"github.com/whens/whens/internal/testmodels"
)

// table returns the models that every format faces.
func table(t *testing.T) []testmodels.Case {
	t.Helper()
	return testmodels.All()
}
