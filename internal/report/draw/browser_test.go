package draw

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const measureScript = `<script>
const extent = text => { const b = text.getBBox(); return [b.x, b.x + b.width] }
const drawings = [...document.querySelectorAll("svg")].map(svg => [...svg.querySelectorAll("text")].map(extent))
document.body.textContent = "extents:" + JSON.stringify(drawings)
</script>`

// The drawings rely on our own estimate of each label's width. This test repeats
// the check for overlaps with the widths that a browser gives them.
func TestNoLabelOverlapsInChromium(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH: apt install chromium fonts-liberation")
	}
	var names []string
	var pictures []picture
	page := []string{`<!DOCTYPE html><meta charset="utf-8"><body>`}
	for name, s := range gallery(t, 3) {
		for drawing, file := range drawingsOf(t, s) {
			names, pictures, page = append(names, name+": "+drawing), append(pictures, parse(t, file)), append(page, string(file))
		}
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "drawings.html")
	require.NoError(t, os.WriteFile(path, []byte(strings.Join(page, "")+measureScript), 0o600))
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	// The sandbox cannot start as root, as in a container; the page is our own.
	out, err := exec.CommandContext(ctx, browser, "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
		"--user-data-dir="+filepath.Join(dir, "profile"), "--dump-dom", "file://"+path).Output()
	require.NoError(t, err)

	found := regexp.MustCompile(`extents:(\[.*\])`).FindSubmatch(out)
	require.NotNil(t, found, "the script did not run")
	var extents [][][2]float64
	require.NoError(t, json.Unmarshal(found[1], &extents))
	require.Len(t, extents, len(pictures))
	for i, p := range pictures {
		require.Len(t, extents[i], len(p.texts), names[i])
		for j, extent := range extents[i] {
			p.texts[j].box.Min.X, p.texts[j].box.Max.X = extent[0], extent[1]
		}
		assert.Empty(t, p.overlaps(), names[i])
	}
}
