// Draws a tree from a flat list, premises before their conclusion, so that no tree nests too deeply, and shrinks it if
// it is too large for its room. A node is (number of premises, conclusion, label, stroke of the bar).
#let draw-tree(nodes, room, name: none) = {
  let (gap, clearance) = (1.6em.to-absolute(), 0.3em.to-absolute())
  let done = ()
  for (count, conclusion, label, stroke) in nodes {
    let premises = done.slice(done.len() - count)
    done = done.slice(0, done.len() - count)
    let label = text(0.82em, label)
    let (own, beside) = (measure(conclusion), measure(label))
    // Places are relative to the top left corner of the conclusion.
    let (x, items, ends) = (0pt, (), ())
    let drop = calc.max(0pt, ..premises.map(premise => premise.foot))
    for premise in premises {
      x -= premise.left
      items += premise.items.map(((dx, dy, body)) => (dx + x, dy - drop - 2 * clearance, body))
      ends += (x, x + premise.width)
      x += premise.right + gap
    }
    let span = if count == 0 { 0pt } else { ends.last() - ends.first() }
    let shift = (own.width - span) / 2 - ends.at(0, default: 0pt)
    items = items.map(((dx, dy, body)) => (dx + shift, dy, body))
    let length = calc.max(own.width, span)
    let start = (own.width - length) / 2
    items.push((0pt, 0pt, box(width: own.width + 0.1pt, conclusion)))
    if stroke != none { items.push((start, -clearance, line(length: length, stroke: stroke))) }
    items.push((start + length + 1.7 * clearance, -2.2 * clearance, box(width: beside.width + 0.1pt, label)))
    done.push((
      items: items,
      width: own.width,
      foot: calc.max(own.height, beside.height - 1.7 * clearance),
      left: calc.min(..items.map(item => item.first())),
      right: calc.max(start + length + 1.7 * clearance + beside.width, if count == 0 { 0pt } else { x - gap + shift }),
    ))
  }
  let tree = done.first()
  let top = calc.min(..tree.items.map(item => item.at(1)))
  let lead = if name == none { 0pt } else { measure(name).width + 2 * clearance }
  let (width, height) = (lead + tree.right - tree.left, tree.foot - top)
  let whole = box(width: width, height: height, {
    if name != none { place(left + horizon, name) }
    for (dx, dy, body) in tree.items { place(left + alignment.top, dx: lead + dx - tree.left, dy: dy - top, body) }
  })
  let factor = calc.min(room.width / width, 0.92 * room.height / height) * 100%
  if factor < 100% { box(scale(factor, reflow: true, whole)) } else { whole }
}
// Every line of a tree has the same height, whatever is on it.
#let in-room(draw) = {
  set text(top-edge: 0.8em, bottom-edge: -0.25em, costs: (widow: 0%, orphan: 0%))
  layout(room => align(center, draw(room)))
}
#let derivation(name: none, nodes) = block(width: 100%, below: 1.6em, breakable: false,
  in-room(room => draw-tree(nodes, room, name: name)))
#let rule-sheet(..rules) = block(width: 100%, in-room(room => {
  set par(leading: 1.3em, justify: false)
  rules.pos().map(nodes => draw-tree(nodes, room)).join(h(2.5em, weak: true))
}))
#let entry(..lines) = block(spacing: 0.65em, inset: (left: 1em), par(hanging-indent: 2em, justify: false, lines.pos().join(linebreak())))
#let kw(word) = text(weight: "bold", word)
#let (greek-capital, one-letter) = (regex("^[Α-Ω]$"), regex("^[a-zA-Zα-ω]$"))
#let var(name, index: none, primes: 0) = {
  let marked(base) = math.equation(math.attach(base, br: index, tr: if primes > 0 { math.primes(primes) }))
  if name.contains(greek-capital) { marked(name) }
  else if name.contains(one-letter) { marked(math.italic(name)) }
  else { text(style: "italic", name); if index != none or primes > 0 { marked("") } }
}
#let many = math.equation(math.attach("", tr: sym.ast.op))
#let rows(side, ..lines) = grid(align: side, row-gutter: 0.15em, ..lines)
#let (solid, dashed) = (0.5pt, (thickness: 0.5pt, dash: "densely-dashed"))
