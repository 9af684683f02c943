// Draws a derivation from a flat list, premises before their conclusion, so that no tree nests too deeply.
// A node is (number of premises, conclusion, label, stroke of the bar).
#let derivation(..nodes) = context {
  let (gap, clearance) = (1.6em.to-absolute(), 0.3em.to-absolute())
  let done = ()
  for (count, conclusion, label, stroke) in nodes.pos() {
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
    items.push((0pt, 0pt, conclusion))
    if stroke != none { items.push((start, -clearance, line(length: length, stroke: stroke))) }
    items.push((start + length + clearance, -2.2 * clearance, label))
    done.push((
      items: items,
      width: own.width,
      foot: calc.max(own.height, beside.height - 2.2 * clearance),
      left: calc.min(..items.map(item => item.first())),
      right: calc.max(start + length + clearance + beside.width, if count == 0 { 0pt } else { x - gap + shift }),
    ))
  }
  let tree = done.first()
  let top = calc.min(..tree.items.map(item => item.at(1)))
  box(width: tree.right - tree.left, height: tree.foot - top, {
    for (dx, dy, body) in tree.items { place(dx: dx - tree.left, dy: dy - top, box(width: measure(body).width + 0.1pt, body)) }
  })
}
// Shrinks a tree that is too large for the page.
#let fitted(body) = layout(room => {
  let size = measure(body)
  let factor = calc.min(1, room.width / size.width, 0.92 * room.height / size.height) * 100%
  align(center, scale(x: factor, y: factor, reflow: true, body))
})
#let kw(word) = text(weight: "bold", word)
#let var(name) = text(style: "italic", name)
#let rows(side, ..lines) = grid(align: side, row-gutter: 0.25em, ..lines)
#let (solid, dashed) = (0.5pt, (thickness: 0.5pt, dash: "densely-dashed"))
#set text(font: ("New Computer Modern", "New Computer Modern Math"), top-edge: 0.8em, bottom-edge: -0.25em)
