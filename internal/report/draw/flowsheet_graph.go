package draw

import (
	"github.com/whens/whens/internal/report/lattice"
	"github.com/whens/whens/internal/report/plant"
	"github.com/whens/whens/network"
)

// Limits on what is drawn as one connected picture, in passages. Past them the
// lines would be too many to follow, and the annealing too slow.
const (
	largestSheet = 130 // in one sheet
	largestPlant = 520 // in all; above it, each stream has its own sheet
)

// sheet is one connected picture: some streams with all that they pass.
type sheet struct {
	graph   lattice.Graph
	symbols []*symbol // by node
	links   []link    // by edge
	byItem  map[*plant.Item]int
}

// symbol is an item, or a shaft's motor or generator.
type symbol struct {
	kind  network.Kind
	item  *plant.Item
	shaft network.Shaft
	// lanes are the item's passages on this sheet.
	lanes []*plant.Passage
}

// link is a pipe, or a stretch of a manifold, which has only a stream, or a
// stretch of a shaft, which has neither.
type link struct {
	stream *plant.Stream
	pipe   *plant.Pipe
}

// sheetsOf joins the streams that share equipment into sheets, as far as the
// limits allow. An exchanger between two sheets appears on both.
func sheetsOf(pl *plant.Plant) []*sheet {
	team := map[*plant.Stream]*[]*plant.Stream{}
	size, total := map[*[]*plant.Stream]int{}, 0
	for _, s := range pl.Streams {
		team[s] = &[]*plant.Stream{s}
		size[team[s]] = len(s.Passages)
		total += len(s.Passages)
	}
	join := func(x, y *plant.Passage, always bool) {
		a, b := team[x.Stream], team[y.Stream]
		if a != b && (always || total <= largestPlant && size[a]+size[b] <= largestSheet) {
			*a, size[a] = append(*a, *b...), size[a]+size[b]
			for _, s := range *b {
				team[s] = a
			}
		}
	}
	for _, item := range pl.Equipment() { // multi-stream exchangers come first
		for _, p := range item.Passages[1:] {
			join(item.Passages[0], p, item.Kind == plant.MultiStream)
		}
	}
	for _, shaft := range pl.Design.Shafts {
		for _, id := range shaft.Machines {
			join(pl.ItemOf(shaft.Machines[0]).Passages[0], pl.ItemOf(id).Passages[0], false)
		}
	}

	var sheets []*sheet
	sheetOf := map[*[]*plant.Stream]*sheet{}
	for _, s := range pl.Streams {
		if len(s.Passages) == 0 {
			continue
		}
		if sheetOf[team[s]] == nil {
			sheetOf[team[s]] = &sheet{byItem: map[*plant.Item]int{}, graph: lattice.Graph{Strip: len(*team[s]) == 1 && !s.Cycle}}
			sheets = append(sheets, sheetOf[team[s]])
		}
		sheetOf[team[s]].addStream(s)
	}
	for _, shaft := range pl.Design.Shafts {
		var machines []*plant.Item
		for _, id := range shaft.Machines {
			machines = append(machines, pl.ItemOf(id))
		}
		driven := shaft.Driver == ""
		for _, sh := range sheets {
			driven = sh.addShaft(shaft, machines, !driven) || driven
		}
	}
	return sheets
}

func (sh *sheet) addNode(s *symbol, n lattice.Node) int {
	sh.symbols, sh.graph.Nodes = append(sh.symbols, s), append(sh.graph.Nodes, n)
	return len(sh.symbols) - 1
}

func (sh *sheet) addEdge(from, to lattice.Port, l link) {
	sh.links, sh.graph.Edges = append(sh.links, l), append(sh.graph.Edges, lattice.Edge{From: from, To: to})
}

// nodeFor prefers flow from left to right, most of all through machines.
func nodeFor(item *plant.Item) lattice.Node {
	switch {
	case item.Kind == plant.MultiStream:
		lanes := len(item.Passages) + len(item.Utilities(plant.Hot)) + len(item.Utilities(plant.Cold))
		return lattice.Node{Lanes: max(2, lanes), Dislike: [4]int{0, 12, 2, 12}}
	case item.IsMachine():
		return lattice.Node{Dislike: [4]int{0, 6, 1, 6}}
	case item.Kind == network.Exchanger:
		return lattice.Node{Dislike: [4]int{0, 5, 2, 5}}
	case item.Kind == network.Feed:
		return lattice.Node{Dislike: [4]int{0, 1, 1, 1}}
	}
	return lattice.Node{}
}

// addLane adds the passage to its item's symbol, and returns its inlet and outlet.
func (sh *sheet) addLane(p *plant.Passage) (in, out lattice.Port) {
	node, drawn := sh.byItem[p.Item]
	if !drawn {
		node = sh.addNode(&symbol{kind: p.Item.Kind, item: p.Item}, nodeFor(p.Item))
		sh.byItem[p.Item] = node
	}
	sym := sh.symbols[node]
	in, out = lattice.Port{Node: node, Index: 2 * len(sym.lanes)}, lattice.Port{Node: node, Index: 2*len(sym.lanes) + 1}
	sym.lanes = append(sym.lanes, p)
	if sym.kind == plant.MultiStream && p.Role == plant.Cold {
		return out, in // counter-current
	}
	return in, out
}

// addManifold adds as many junctions as a splitter's or a mixer's branches need,
// notes the port of each branch, and returns that of the trunk.
func (sh *sheet) addManifold(p *plant.Passage, branches []*plant.Pipe, ports map[*plant.Pipe]lattice.Port) lattice.Port {
	const last = 3
	junction := func() lattice.Port {
		return lattice.Port{Node: sh.addNode(&symbol{kind: p.Item.Kind, item: p.Item, lanes: []*plant.Passage{p}}, lattice.Node{Junction: true})}
	}
	trunk := junction()
	port := trunk
	for i, pipe := range branches {
		if port.Index++; port.Index == last && i < len(branches)-1 {
			next := junction()
			sh.addEdge(port, next, link{stream: p.Stream})
			port = lattice.Port{Node: next.Node, Index: 1}
		}
		ports[pipe] = port
	}
	return trunk
}

func (sh *sheet) addStream(s *plant.Stream) {
	starts, ends := map[*plant.Pipe]lattice.Port{}, map[*plant.Pipe]lattice.Port{}
	for _, p := range s.Passages {
		switch p.Item.Kind {
		case network.Splitter:
			ends[p.In[0]] = sh.addManifold(p, p.Out, starts)
		case network.Mixer:
			starts[p.Out[0]] = sh.addManifold(p, p.In, ends)
		case network.Feed:
			_, starts[p.Out[0]] = sh.addLane(p)
		case network.Product:
			ends[p.In[0]], _ = sh.addLane(p)
		default:
			ends[p.In[0]], starts[p.Out[0]] = sh.addLane(p)
		}
	}
	for _, p := range s.Passages {
		for _, pipe := range p.Out {
			sh.addEdge(starts[pipe], ends[pipe], link{s, pipe})
		}
	}
}

// addShaft strings together those of the machines that are on this sheet, with
// the driver at the end if asked. It reports whether there are any.
func (sh *sheet) addShaft(shaft network.Shaft, machines []*plant.Item, withDriver bool) bool {
	var nodes []int
	for _, machine := range machines {
		if node, here := sh.byItem[machine]; here {
			nodes = append(nodes, node)
		}
	}
	if nodes != nil && withDriver {
		nodes = append(nodes, sh.addNode(&symbol{kind: shaft.Driver, shaft: shaft}, lattice.Node{}))
	}
	for i := 1; i < len(nodes); i++ {
		sh.addEdge(lattice.Port{Node: nodes[i-1], Index: 3}, lattice.Port{Node: nodes[i], Index: 2}, link{})
	}
	return nodes != nil
}
