// Lets a graph be panned and zoomed: by dragging, pinching, Ctrl and the wheel, buttons or keys.

const { around, make } = require("../core/common.js");

/** @param {HTMLElement} viewport */
function makeMovable(viewport) {
  const svg = /** @type {SVGSVGElement} */ (viewport.querySelector("svg"));
  const whole = {
    x: svg.viewBox.baseVal.x,
    y: svg.viewBox.baseVal.y,
    width: svg.viewBox.baseVal.width,
    height: svg.viewBox.baseVal.height,
  };
  const natural = svg.getBoundingClientRect().width / whole.width;
  // Below this scale labels cannot be read, so a large graph starts at its top instead.
  const LEGIBLE = 0.7 * natural;
  const startScale = Math.max(LEGIBLE, Math.min(natural, viewport.clientWidth / whole.width));
  viewport.style.height = `${Math.max(140, whole.height * startScale + 2)}px`;
  viewport.classList.add("movable");
  Object.assign(viewport, {
    tabIndex: 0,
    role: "group",
    ariaLabel: "Graph: the arrow keys move it, + and - zoom",
  });

  /** The point of the picture at the viewport's centre, and the pixels to one of its units. */
  const view = { x: 0, y: 0, scale: 1 };
  const draw = () => {
    const [width, height] = [viewport.clientWidth / view.scale, viewport.clientHeight / view.scale];
    svg.setAttribute("viewBox", `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
    viewport.classList.toggle("zoomed", height < whole.height - 4);
  };
  const fittingScale = () =>
    Math.min(natural, viewport.clientWidth / whole.width, viewport.clientHeight / whole.height);
  const centre = (/** @type {number} */ scale) => {
    const height = Math.min(whole.height, viewport.clientHeight / scale);
    Object.assign(view, { x: whole.x + whole.width / 2, y: whole.y + height / 2, scale });
    draw();
  };
  const pan = (/** @type {number} */ right, /** @type {number} */ down) => {
    view.x = Math.min(Math.max(view.x - right / view.scale, whole.x), whole.x + whole.width);
    view.y = Math.min(Math.max(view.y - down / view.scale, whole.y), whole.y + whole.height);
    draw();
  };
  /** Keeps the point under `at` in place. */
  const zoom = (
    /** @type {number} */ factor,
    /** @type {{clientX: number, clientY: number}=} */ at = undefined,
  ) => {
    const frame = viewport.getBoundingClientRect();
    const [x, y] = at
      ? [at.clientX - frame.x - frame.width / 2, at.clientY - frame.y - frame.height / 2]
      : [0, 0];
    const scale = Math.min(Math.max(view.scale * factor, fittingScale() / 2), 4 * natural);
    const growth = scale / view.scale - 1;
    view.scale = scale;
    pan(-x * growth, -y * growth);
  };

  /** @type {[string, string, () => void][]} */
  const tools = [
    ["+", "Zoom in", () => zoom(1.3)],
    ["−", "Zoom out", () => zoom(1 / 1.3)],
    ["Fit", "Fit the whole graph", () => centre(fittingScale())],
  ];
  const buttons = tools.map(([sign, label, onclick]) =>
    Object.assign(make("button", { type: "button", "aria-label": label }, sign), { onclick }),
  );
  viewport.before(make("div", { class: "graph-tools" }, ...buttons));

  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  let travelled = 0;
  const distance = (/** @type {PointerEvent} */ a, /** @type {PointerEvent} */ b) =>
    Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  viewport.addEventListener("pointerdown", (event) => {
    if (event.button === 0) pointers.set(event.pointerId, event);
    travelled = 0;
  });
  addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    pointers.set(event.pointerId, event);
    travelled += distance(before, event);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) zoom(distance(event, other) / (distance(before, other) || 1), other);
    else pan(event.clientX - before.clientX, event.clientY - before.clientY);
  });
  addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
  addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  // A drag that ends on a node does not follow its link.
  viewport.addEventListener("click", (event) => event.detail > 0 && travelled > 5 && event.preventDefault());
  viewport.addEventListener("dragstart", (event) => event.preventDefault());
  viewport.addEventListener("wheel", (event) => {
    // Until the graph has the focus, the plain wheel scrolls the page.
    if (!event.ctrlKey && !event.metaKey && !viewport.matches(":focus")) return;
    event.preventDefault();
    zoom(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 250), event);
  });
  viewport.addEventListener("keydown", (event) => {
    /** @type {Record<string, (() => void) | undefined>} */
    const keys = {
      ArrowLeft: () => pan(60, 0),
      ArrowRight: () => pan(-60, 0),
      ArrowUp: () => pan(0, 60),
      ArrowDown: () => pan(0, -60),
      "+": tools[0][2],
      "-": tools[1][2],
    };
    const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (act) event.preventDefault();
    act?.();
  });
  viewport.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof SVGElement) || !target.matches(":focus-visible")) return;
    const [frame, node] = [viewport.getBoundingClientRect(), target.getBoundingClientRect()];
    pan(frame.x + frame.width / 2 - node.x - node.width / 2, frame.y + frame.height / 2 - node.y);
  });
  new ResizeObserver(draw).observe(viewport);
  centre(startScale);
  // A graph that is too wide starts at its topmost node.
  if (whole.width * startScale <= viewport.clientWidth + 1) return;
  const nodes = [...svg.querySelectorAll(".node")].map((node) => node.getBoundingClientRect());
  if (nodes.length === 0) return;
  const [frame, top] = [viewport.getBoundingClientRect(), nodes.reduce((a, b) => (b.y < a.y ? b : a))];
  const slack = (whole.width * startScale - frame.width) / 2;
  pan(Math.max(-slack, Math.min(slack, frame.x + frame.width / 2 - top.x - top.width / 2)), 0);
}

/** In our own layout, marks the edges of the node that is pointed at or focused. */
function markEdges(/** @type {Event} */ { target }) {
  const svg = around(target, ".layered");
  const node = around(target, ".node");
  const number = String(svg && node ? [...svg.querySelectorAll(".node")].indexOf(node) : -1);
  for (const edge of svg?.querySelectorAll(".edge") ?? []) {
    edge.classList.toggle("near", edge.matches(`[data-ends~="${number}"]`));
  }
}

for (const viewport of document.querySelectorAll(".viewport")) {
  makeMovable(/** @type {HTMLElement} */ (viewport));
  viewport.addEventListener("pointerover", markEdges);
  viewport.addEventListener("focusin", markEdges);
}
