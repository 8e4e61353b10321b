// Draws one position at a time, from the data of _slider.py.
"use strict";
const data = JSON.parse(document.getElementById("slider-data").textContent);
const slider = document.getElementById("position");
const [WIDTH, HEIGHT] = [400, 300];
const box = { left: 56, top: 8, width: 274, height: 246 };

const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
const colour = (level) => `rgb(${data.colours[level]})`;

function ticks([low, high]) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= 6.01);
  const found = [];
  for (let count = Math.ceil(low / step - 1e-9); count * step <= high + 1e-9 * step; count++) {
    found.push([+(count * step).toPrecision(8), (count * step - low) / (high - low)]);
  }
  return found;
}

// Clears a canvas, lets `fill` paint the plot's area, and adds the axes and the colour bar.
function panel(id, width, heights, heightName, top, fill) {
  const canvas = document.getElementById(id);
  const pen = canvas.getContext("2d");
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  pen.setTransform(canvas.width / WIDTH, 0, 0, canvas.height / HEIGHT, 0, 0);
  pen.clearRect(0, 0, WIDTH, HEIGHT);
  fill(pen);
  for (let level = 0; level < 256; level++) {
    pen.fillStyle = colour(level);
    pen.fillRect(right + 8, bottom - ((level + 1) / 256) * box.height, 12, box.height / 256 + 0.5);
  }
  Object.assign(pen, { fillStyle: "#1c2430", font: "11px sans-serif", textBaseline: "middle" });
  pen.strokeRect(box.left, box.top, box.width, box.height);
  const write = (text, x, y, align, turn = 0) => {
    pen.save();
    pen.translate(x, y);
    pen.rotate(turn);
    pen.textAlign = align;
    pen.fillText(text, 0, 0);
    pen.restore();
  };
  for (const [value, share] of ticks([-width / 2, width / 2])) {
    write(value, box.left + share * box.width, bottom + 12, "center");
  }
  for (const [value, share] of ticks(heights)) write(value, box.left - 5, bottom - share * box.height, "right");
  for (const [value, share] of ticks([0, top])) write(value, right + 24, bottom - share * box.height, "left");
  write(`z, ${data.units.length}`, box.left + box.width / 2, bottom + 30, "center");
  write(heightName, 9, box.top + box.height / 2, "center", -Math.PI / 2);
  write(data.units.stress, right + 20, bottom + 30, "center");
}

function drawFlank(lines) {
  const name = `Pinion diameter, ${data.units.length}`;
  const [start, end] = data.face.map((z) => box.left + (z / data.widths[0] + 0.5) * box.width);
  panel("flank", data.widths[0], data.diameters, name, data.pressure, (pen) => {
    for (const [heights, levels] of lines.map((line) => line.map(bytes))) {
      const step = (end - start) / levels.length;
      levels.forEach((level, index) => {
        if (!level) return;
        pen.fillStyle = colour(level);
        pen.fillRect(start + index * step, box.top + (1 - heights[index] / 255) * box.height - 4, step + 0.5, 8);
      });
    }
  });
}

function drawFillet(member, levels) {
  const [columns, rows] = data.grid;
  const [across, up] = [box.width / columns, box.height / rows];
  const name = "From the root (0) to the flank (1)";
  panel(`fillet-${member}`, data.widths[member], [0, 1], name, data.tension, (pen) => {
    levels.forEach((level, index) => {
      const [column, row] = [Math.floor(index / rows), index % rows];
      pen.fillStyle = colour(level);
      pen.fillRect(box.left + column * across, box.top + box.height - (row + 1) * up, across + 0.5, up + 0.5);
    });
  });
}

function show() {
  const frame = data.frames[slider.value];
  drawFlank(frame.lines);
  frame.fillets.forEach((levels, member) => drawFillet(member, bytes(levels)));
  document.querySelectorAll("#readout b").forEach((cell, index) => {
    cell.textContent = frame.readout[index][1];
  });
  slider.setAttribute("aria-valuetext", frame.readout[0][1]);
}

slider.addEventListener("input", show);
window.addEventListener("pageshow", show);
show();
