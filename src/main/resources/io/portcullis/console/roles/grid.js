import { useId, useLayoutEffect, useRef, useState } from "../vendor/hooks.js";
import { el } from "../core/element.js";

/*
 * A grid that draws only the cells in view. Row 0 and column 0 are headers, which stay in place.
 * The focus stays on the grid and names the active cell, since that cell may scroll out of the page.
 */

const ROW = 36;
const HEAD_ROW = 64;
const COLUMN = { least: 116, most: 168 };
const SPARE = 3;

/** @typedef {{ view: View, label?: string, expanded?: boolean, activate?: () => void }} GridCell */

/**
 * @param {object} props
 * @param {string} props.label
 * @param {number} props.rows not counting the header
 * @param {number} props.columns not counting the header
 * @param {(row: number, column: number) => GridCell} props.cellAt
 * @param {(row: number) => string | undefined} props.rowClass
 */
export function Grid({ label, rows, columns, cellAt, rowClass }) {
  const id = useId();
  const { ref, box, measure } = useViewport();
  const [wanted, setActive] = useState({ row: 1, column: 0 });
  const active = { row: Math.min(wanted.row, rows), column: Math.min(wanted.column, columns) };
  const headWidth = box.width < 700 ? 160 : 320;
  const width = Math.max(
    COLUMN.least,
    Math.min(COLUMN.most, Math.floor((box.width - headWidth) / columns)),
  );
  const shownColumns = inView(box.left, box.width - headWidth, width, columns);

  /** @param {KeyboardEvent} event */
  const onKeyDown = (event) => {
    const grid = ref.current;
    const next = moved(event, active, {
      rows,
      columns,
      page: Math.floor((box.height - HEAD_ROW) / ROW),
    });
    if (next && grid) {
      setActive(next);
      grid.scrollTop = revealing(next.row, ROW, grid.scrollTop, box.height - HEAD_ROW);
      grid.scrollLeft = revealing(next.column, width, grid.scrollLeft, box.width - headWidth);
      measure();
    } else if (event.key === "Enter" || event.key === " ") {
      cellAt(active.row, active.column).activate?.();
    } else {
      return;
    }
    event.preventDefault();
  };

  /** @type {(row: number, column: number) => View} */
  const drawCell = (row, column) => {
    const cell = cellAt(row, column);
    const attributes = {
      key: column,
      id: `${id}-${row}-${column}`,
      role: row === 0 ? "columnheader" : column === 0 ? "rowheader" : "gridcell",
      class: [
        cell.activate && "actionable",
        row === active.row && column === active.column && "active",
      ]
        .filter(Boolean)
        .join(" "),
      title: cell.label,
      "aria-label": cell.label,
      "aria-expanded": cell.expanded,
      "aria-colindex": column + 1,
      style:
        column === 0 ? { width: headWidth } : { width, left: headWidth + (column - 1) * width },
      onClick: () => {
        setActive({ row, column });
        cell.activate?.();
      },
    };
    return el(column === 0 ? "div.grid-cell.grid-side" : "div.grid-cell", attributes, cell.view);
  };
  /** @param {number} row */
  const drawRow = (row) =>
    el(
      "div.grid-row",
      {
        key: row,
        role: "row",
        "aria-rowindex": row + 1,
        class: row === 0 ? "grid-head" : rowClass(row),
        style: row === 0 ? { height: HEAD_ROW } : { height: ROW, top: HEAD_ROW + (row - 1) * ROW },
      },
      [0, ...shownColumns].map((column) => drawCell(row, column)),
    );

  return el(
    "div.grid",
    {
      ref,
      role: "grid",
      tabIndex: 0,
      "aria-label": label,
      "aria-rowcount": rows + 1,
      "aria-colcount": columns + 1,
      "aria-activedescendant": `${id}-${active.row}-${active.column}`,
      onScroll: measure,
      onKeyDown,
    },
    el(
      "div.grid-sheet",
      {
        role: "rowgroup",
        style: { width: headWidth + columns * width, height: HEAD_ROW + rows * ROW },
      },
      [0, ...inView(box.top, box.height, ROW, rows)].map(drawRow),
    ),
  );
}

/** The size and scroll position of an element. */
function useViewport() {
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  const [box, setBox] = useState({ top: 0, left: 0, width: 0, height: 0 });
  const measure = () => {
    const it = ref.current;
    if (it)
      setBox({
        top: it.scrollTop,
        left: it.scrollLeft,
        width: it.clientWidth,
        height: it.clientHeight,
      });
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    if (ref.current) observer.observe(ref.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return { ref, box, measure };
}

/**
 * The positions, from 1, of the rows or columns to draw.
 *
 * @type {(offset: number, room: number, size: number, total: number) => number[]}
 */
const inView = (offset, room, size, total) => {
  const first = Math.max(1, Math.floor(offset / size) + 1 - SPARE);
  const last = Math.min(total, Math.ceil((offset + room) / size) + SPARE);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
};

/**
 * The nearest scroll offset at which a row or column shows whole.
 *
 * @type {(position: number, size: number, offset: number, room: number) => number}
 */
const revealing = (position, size, offset, room) =>
  position === 0
    ? offset
    : Math.min((position - 1) * size, Math.max(offset, position * size - room));

/**
 * Where a key takes the active cell, if it is one that moves.
 *
 * @param {KeyboardEvent} event
 * @param {{ row: number, column: number }} from
 * @param {{ rows: number, columns: number, page: number }} size
 */
function moved({ key, ctrlKey, altKey }, { row, column }, { rows, columns, page }) {
  /** @type {Record<string, [number, number]>} */
  const targets = {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    PageUp: [row - page, column],
    PageDown: [row + page, column],
    Home: [ctrlKey ? 1 : row, 0],
    End: [ctrlKey ? rows : row, columns],
  };
  const to = altKey ? undefined : targets[key];
  return (
    to && { row: Math.max(0, Math.min(rows, to[0])), column: Math.max(0, Math.min(columns, to[1])) }
  );
}
