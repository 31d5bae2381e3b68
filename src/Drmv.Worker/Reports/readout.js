// Shows a chart's date and values under the pointer. The page is complete without it.
for (const figure of document.querySelectorAll('figure[data-readout]')) {
  const { places, labels, series } = JSON.parse(figure.dataset.readout);
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const line = add(figure, 'div', { className: 'crosshair', hidden: true });
  const box = add(figure, 'div', { className: 'readout', hidden: true });

  const show = event => {
    const svg = event.currentTarget;
    const [drawing, frame] = [svg.getBoundingClientRect(), figure.getBoundingClientRect()];
    const zoom = drawing.width / svg.viewBox.baseVal.width;
    const [left, top, width, height] = svg.dataset.plot.split(' ').map(length => length * zoom);
    const pointer = (event.clientX - drawing.left - left) / width;
    const nearest = places.reduce((best, place, index) => Math.abs(place - pointer) < Math.abs(places[best] - pointer) ? index : best, 0);

    box.replaceChildren();
    add(box, 'strong', { textContent: labels[nearest] });
    for (const { name, color, values } of series.filter(one => one.values[nearest] !== null)) {
      const row = add(box, 'div');
      add(row, 'i').style.background = color;
      add(row, 'span', { textContent: name });
      add(row, 'output', { textContent: values[nearest] });
    }

    line.hidden = box.hidden = false;
    const [x, y] = [drawing.left - frame.left + left + places[nearest] * width, drawing.top - frame.top + top];
    const beside = x > frame.width / 2 ? x - box.offsetWidth - 10 : x + 10;
    Object.assign(line.style, { left: `${x - 1}px`, top: `${y}px`, height: `${height}px` });
    Object.assign(box.style, { left: `${Math.max(0, Math.min(beside, frame.width - box.offsetWidth - 2))}px`, top: `${y}px` });
  };

  for (const svg of figure.querySelectorAll('svg')) {
    svg.addEventListener('pointermove', show);
    svg.addEventListener('pointerdown', show);
    // A finger leaves as soon as it is lifted, which is when its owner can see the values.
    svg.addEventListener('pointerleave', event => line.hidden = box.hidden = event.pointerType !== 'touch');
  }
}
