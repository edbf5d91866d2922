export const colours = { ink: "#1c2b33", soft: "#55666f", rule: "#dbe2e4", accent: "#0b6670", wash: "#dcedee" };

/** A cleared canvas that is sharp at its present size, to be drawn on in CSS pixels. @param {HTMLCanvasElement} canvas */
export function surface(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  Object.assign(pen, { font: "13px system-ui, sans-serif", textBaseline: "middle", textAlign: "left", lineJoin: "round" });
  return { pen, width, height };
}

/** @param {CanvasRenderingContext2D} pen @param {number[][]} points @param {string} colour */
export function line(pen, points, colour, thickness = 1) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  Object.assign(pen, { strokeStyle: colour, lineWidth: thickness }).stroke();
}

/**
 * @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y
 * @param {CanvasTextAlign} align
 */
export function label(pen, text, x, y, align = "left") {
  Object.assign(pen, { fillStyle: colours.soft, textAlign: align }).fillText(text, x, y);
}

/** @param {CanvasRenderingContext2D} pen @param {number} x @param {number} y */
export function dot(pen, x, y, radius = 10) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: colours.ink, strokeStyle: "white", lineWidth: 3 }).fill();
  pen.stroke();
}
