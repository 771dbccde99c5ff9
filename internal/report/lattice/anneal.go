package lattice

import (
	"math"
	"math/rand/v2"
)

// annealer improves a board by moving clusters of nodes as rigid bodies.
type annealer struct {
	*board
	random *rand.Rand

	cluster  []int      // the nodes that the move changes
	proposed [][]Socket // their new sockets, by node
	edges    []int      // the edges that touch them
	// A node or an edge belongs to the move if its mark is the move's number.
	nodeMark, edgeMark []int
	move               int
}

// anneal leaves the board at the best placement that it meets.
func (b *board) anneal(moves int) {
	const hottest, coldest = 9.0, 0.8
	a := &annealer{
		board: b, random: rand.New(rand.NewPCG(1, 2)), proposed: copySockets(nil, b.sockets),
		nodeMark: make([]int, len(b.Nodes)), edgeMark: make([]int, len(b.Edges)),
	}
	best, bestCost := copySockets(nil, b.sockets), b.cost
	// A straight chain cannot be bettered.
	straight := stepCost*len(b.Edges) + lineCost*(len(b.Nodes)+1)
	temperature, cooling := hottest, math.Pow(coldest/hottest, 1/float64(moves))
	for a.move = 1; a.move <= moves && bestCost != straight; a.move++ {
		temperature *= cooling
		if a.cluster = a.cluster[:0]; a.propose() {
			a.try(int(temperature * a.random.ExpFloat64()))
		}
		if b.cost < bestCost {
			best, bestCost = copySockets(best, b.sockets), b.cost
		}
	}
	b.sockets = best
}

func copySockets(into, from [][]Socket) [][]Socket {
	if into == nil {
		into = make([][]Socket, len(from))
	}
	for i := range from {
		into[i] = append(into[i][:0], from[i]...)
	}
	return into
}

// try makes the proposed move, and keeps it unless the cost rises by more than allowed.
func (a *annealer) try(allowed int) {
	a.edges = a.edges[:0]
	for _, node := range a.cluster {
		for i := 0; i < len(a.proposed[node]); i += 2 {
			if cell := a.proposed[node][i].Cell; !a.holds(cell) || a.occupant(cell) >= 0 && !a.moves(a.occupant(cell)) {
				return
			}
		}
		for _, edge := range a.edgesAt[node] {
			if a.edgeMark[edge] != a.move {
				a.edgeMark[edge], a.edges = a.move, append(a.edges, edge)
			}
		}
	}
	limit := a.cost + allowed
	a.stamp(a.edges, -1)
	a.swap()
	// Each edge adds to the cost, so the first that passes the limit settles it.
	added := 0
	for a.stamp(nil, 1); added < len(a.edges) && a.cost <= limit; added++ {
		a.stampEdge(a.edges[added], 1)
	}
	if a.cost > limit {
		a.stamp(a.edges[:added], -1)
		a.swap()
		a.stamp(a.edges, 1)
	}
}

func (a *annealer) stamp(edges []int, sign int) {
	for _, edge := range edges {
		a.stampEdge(edge, sign)
	}
	for _, node := range a.cluster {
		a.stampNode(node, sign)
	}
}

func (a *annealer) swap() {
	for _, node := range a.cluster {
		a.sockets[node], a.proposed[node] = a.proposed[node], a.sockets[node]
	}
}

func (a *annealer) moves(node int) bool { return a.nodeMark[node] == a.move }

func (a *annealer) take(node int) {
	if !a.moves(node) {
		a.nodeMark[node], a.cluster = a.move, append(a.cluster, node)
		copy(a.proposed[node], a.sockets[node])
	}
}

// ends returns an edge's port at the node, and its other port.
func (b *board) ends(edge, node int) (near, far Port) {
	e := b.Edges[edge]
	if e.From.Node == node {
		return e.From, e.To
	}
	return e.To, e.From
}

// propose draws a move, and reports whether there is one.
func (a *annealer) propose() bool {
	node := a.random.IntN(len(a.Nodes))
	if len(a.edgesAt[node]) == 0 {
		return false
	}
	a.take(node)
	near, far := a.ends(a.edgesAt[node][a.random.IntN(len(a.edgesAt[node]))], node)
	switch kind := a.random.IntN(10); {
	case kind < 2:
		return a.exchangePorts(node)
	case kind < 5:
		return a.slide(directions[a.random.IntN(4)])
	case kind < 6:
		a.grow(far.Node)
		a.transform(a.socket(near).Cell, a.socket(near).Cell, symmetry(a.random.IntN(8)))
	default:
		a.grow(far.Node)
		a.dock(a.socket(near), a.socket(far))
	}
	return true
}

// grow adds neighbours to the cluster, but for one node: up to a random number
// of them, and then the leaves.
func (a *annealer) grow(but int) {
	most := 1 << a.random.IntN(4)
	for i := 0; i < len(a.cluster); i++ {
		for _, edge := range a.edgesAt[a.cluster[i]] {
			near, far := a.ends(edge, a.cluster[i])
			adjacent := a.socket(near).Cell.sub(a.socket(far).Cell).length() <= 2
			if far.Node != but && (len(a.edgesAt[far.Node]) == 1 || adjacent && len(a.cluster) < most) {
				a.take(far.Node)
			}
		}
	}
}

// symmetry is one of the eight turns and reflections of the lattice.
type symmetry int

func (s symmetry) of(p Point) Point {
	if s&1 != 0 {
		p.X = -p.X
	}
	if s&2 != 0 {
		p.Y = -p.Y
	}
	if s&4 != 0 {
		p.X, p.Y = p.Y, p.X
	}
	return p
}

// transform turns the cluster about the cell from, and carries that cell to another.
func (a *annealer) transform(from, to Point, turn symmetry) {
	for _, node := range a.cluster {
		for i, s := range a.sockets[node] {
			a.proposed[node][i] = Socket{to.add(turn.of(s.Cell.sub(from))), turn.of(s.Faces)}
		}
	}
}

// dock brings the cluster's socket before a fixed one: in line, or round one corner.
func (a *annealer) dock(own, fixed Socket) {
	cell, faces := fixed.Cell.add(fixed.Faces.times(1+a.random.IntN(3)/2)), fixed.Faces.times(-1)
	if a.random.IntN(3) == 0 {
		aside := directions[(fixed.Faces.index()+1+2*a.random.IntN(2))%4]
		cell, faces = cell.add(aside), aside.times(-1)
		if a.random.IntN(2) == 0 {
			cell, faces = fixed.Cell.add(aside), fixed.Faces
		}
	}
	turn := symmetry(a.random.IntN(8))
	for turn.of(own.Faces) != faces {
		turn = symmetry(a.random.IntN(8))
	}
	a.transform(own.Cell, cell, turn)
}

// slide moves the cluster one cell, with the nodes in its way and, mostly, with
// those whose straight edges the move would bend or stretch.
func (a *annealer) slide(step Point) bool {
	const most = 24
	drags := a.random.IntN(3)
	for i := 0; i < len(a.cluster) && len(a.cluster) <= most; i++ {
		node := a.cluster[i]
		for _, s := range a.sockets[node] {
			if !a.holds(s.Cell.add(step)) {
				return false
			}
			if other := a.occupant(s.Cell.add(step)); other >= 0 {
				a.take(other)
			}
		}
		for _, edge := range a.edgesAt[node] {
			near, far := a.ends(edge, node)
			way := a.socket(far).Cell.sub(a.socket(near).Cell)
			abreast := way.X*step.X+way.Y*step.Y == 0
			if len(a.edgesAt[far.Node]) == 1 || drags > 0 && abreast || drags > 1 && way == step.times(-1) {
				a.take(far.Node)
			}
		}
	}
	a.transform(Point{}, step, 0)
	return len(a.cluster) <= most
}

// exchangePorts exchanges two lanes, reverses one outside a bank, or exchanges any
// two ports of a junction. Leaves follow their ports.
func (a *annealer) exchangePorts(node int) bool {
	s := a.proposed[node]
	i, j := a.random.IntN(len(s)), a.random.IntN(len(s))
	if a.Nodes[node].Lanes > 1 {
		j = j&^1 | i&1
	}
	if i == j {
		return false
	}
	s[i], s[j] = s[j], s[i]
	if i/2 != j/2 && !a.Nodes[node].Junction {
		s[i^1], s[j^1] = s[j^1], s[i^1]
	}
	for _, edge := range a.edgesAt[node] {
		near, far := a.ends(edge, node)
		port := s[near.Index]
		if far.Node == node || len(a.edgesAt[far.Node]) > 1 || port == a.socket(near) || a.Nodes[far.Node].Lanes > 1 {
			continue
		}
		a.take(far.Node)
		turn := symmetry(0)
		for turn.of(a.socket(far).Faces) != port.Faces.times(-1) {
			turn++
		}
		for k, old := range a.sockets[far.Node] {
			a.proposed[far.Node][k] = Socket{port.Cell.add(port.Faces), turn.of(old.Faces)}
		}
	}
	return true
}
