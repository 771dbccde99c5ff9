package svg

import (
	"fmt"
	"unicode"

	"github.com/whens/whens/internal/report/label"
)

// fonts share one set of advance widths, which is how text can be measured here.
const fonts = "Arial, Helvetica, 'Liberation Sans', Arimo, sans-serif"

// Font is the look of a line of text.
type Font struct {
	Size   float64
	Colour string
	Bold   bool
}

// Line is one line of text.
type Line struct {
	Text string
	Font
}

// Text is a block of lines.
type Text []Line

// Of returns the texts as lines in this font, without the empty ones.
func (f Font) Of(texts ...string) Text {
	var t Text
	for _, text := range texts {
		if text != "" {
			t = append(t, Line{label.Clean(text), f})
		}
	}
	return t
}

// advances holds the widths of the characters from blank to tilde, in hundredths
// of the font size, rounded up: regular, then bold.
var advances = [2][95]uint8{{
	28, 28, 36, 56, 56, 89, 67, 20, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56, 28, 28, 59, 59, 59, 56,
	102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73, 78, 67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 28, 28, 28, 47, 56,
	34, 56, 56, 50, 56, 56, 28, 56, 56, 23, 23, 50, 23, 84, 56, 56, 56, 56, 34, 50, 28, 56, 50, 73, 50, 50, 50, 34, 26, 34, 59,
}, {
	28, 34, 48, 56, 56, 89, 73, 24, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56, 34, 34, 59, 59, 59, 62,
	98, 73, 73, 73, 73, 67, 62, 78, 73, 28, 56, 73, 62, 84, 73, 78, 67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 34, 28, 34, 59, 56,
	34, 56, 62, 56, 62, 56, 34, 62, 62, 28, 28, 56, 28, 89, 62, 62, 62, 62, 39, 56, 34, 62, 56, 78, 56, 56, 50, 39, 28, 39, 59,
}}

// width is exact for ASCII. Other scripts come from whatever font the reader has,
// so they get generous room.
func (l Line) width() float64 {
	table := &advances[0]
	if l.Bold {
		table = &advances[1]
	}
	hundredths := 0
	for _, r := range l.Text {
		switch columns := label.RuneColumns(r); {
		case ' ' <= r && r <= '~':
			hundredths += int(table[r-' '])
		case columns == 0:
		case r == '²' || r == '·' || r == '°':
			hundredths += 40
		case columns == 2 && !unicode.IsLetter(r):
			hundredths += 130
		case unicode.IsLower(r):
			hundredths += 75
		default:
			hundredths += 102
		}
	}
	return l.Size * float64(hundredths) / 100
}

func (l Line) height() float64 { return l.Size + 2.5 }

// Size returns the width and the height of the block.
func (t Text) Size() Point {
	var size Point
	for _, line := range t {
		size = Point{max(size.X, line.width()), size.Y + line.height()}
	}
	return size
}

// Box returns the block's box when it lies on one side of a point. Each part of
// side is −1, 0 or 1: {1, −1} is to the right and above, and {0, 0} is centred.
func (t Text) Box(at, side Point) Box {
	half := t.Size().Times(0.5)
	return Around(at.Add(Point{side.X * half.X, side.Y * half.Y}), half.X, half.Y)
}

// Write draws the block on one side of a point, as [Text.Box] has it, with its
// lines flush towards the point.
func (c *Canvas) Write(t Text, at, side Point) {
	if len(t) == 0 {
		return
	}
	box := t.Box(at, side)
	top := box.Min.Y
	for _, line := range t {
		fmt.Fprintf(&c.body, `<text x="%s" y="%s" font-size="%s"`, number(at.X), number(top+0.85*line.Size+1.25), number(line.Size))
		c.attribute("text-anchor", [3]string{"end", "middle", ""}[int(side.X)+1])
		c.attribute("fill", line.Colour)
		if line.Bold {
			c.attribute("font-weight", "bold")
		}
		c.body.WriteString(">" + escape(line.Text) + "</text>\n")
		top += line.height()
	}
	c.Cover(box)
}
