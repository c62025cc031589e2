/** The look of the cook card. Whatever is pressed is at least 44 pixels high. */

import { STYLES } from "../lib/styles.js";

export const PADDING = 16;

export const COOK_STYLES = /* css */ `${STYLES}
  .row { display: flex; align-items: center; justify-content: space-between; gap: 0 12px; }
  .label { display: block; color: var(--quiet); font-size: 14px; font-weight: 400; }
  .dot {
    flex: none;
    width: 10px;
    height: 10px;
    border-radius: 50%;
    background: var(--color);
  }
  header.row { padding: 14px ${PADDING}px; flex-wrap: wrap; font-size: 14px; }
  header h2 { font-size: 16px; color: var(--quiet); }

  button, input, select { font: inherit; color: inherit; min-height: 44px; }
  button { border: 0; border-radius: 12px; padding: 0; background: none; cursor: pointer; }
  button[aria-disabled] { opacity: 0.5; cursor: progress; }
  :focus-visible { outline: 3px solid var(--accent); outline-offset: 1px; }
  .plain, .target { flex: none; display: flex; align-items: center; gap: 6px; }
  .plain { padding: 0 10px; color: var(--accent); font-weight: 500; }
  .main, .acknowledge { min-height: 52px; font-size: 18px; font-weight: 500; }
  .main { background: var(--accent); color: var(--card-background-color); }
  .acknowledge {
    width: calc(100% - ${2 * PADDING}px);
    margin: 0 ${PADDING}px ${PADDING}px;
    background: white;
    color: var(--alarm);
    font-weight: 700;
    outline-color: white;
  }
  @media (hover: hover) {
    :is(.plain, .target, button.cook):hover { background: var(--wash); }
  }
  .failure { padding: 8px 0; color: var(--bad); font-weight: 500; }
  .trouble .failure { padding: 0 ${PADDING}px ${PADDING}px; color: inherit; }

  .columns[data-wide] { display: grid; grid-template-columns: 44% 56%; }
  .columns, .controls, .cooks, .reading + *, .columns:not([data-wide]) .course > * {
    border-top: 1px solid var(--line);
  }
  [data-wide] .readings { border-right: 1px solid var(--line); }
  [data-wide] .course { align-self: start; }
  .course .graph { padding: 12px ${PADDING}px; }

  .reading { padding: 14px ${PADDING}px; }
  .reading h3 { display: flex; align-items: center; gap: 10px; }
  .status {
    flex: none;
    padding: 4px 14px;
    border-radius: 16px;
    font-weight: 500;
    color: color-mix(in srgb, var(--tone) 45%, var(--primary-text-color));
    background: color-mix(in srgb, var(--tone) 18%, transparent);
  }
  [data-tone="plain"] { --tone: var(--quiet); }
  [data-tone="busy"] { --tone: var(--warning-color); }
  [data-tone="good"] { --tone: var(--success-color); }
  [data-tone="bad"] .status { color: white; background: var(--alarm); }
  [data-tone="bad"] .figure { color: var(--bad); }
  .figure { font-size: 56px; line-height: 1.15; letter-spacing: -0.02em; white-space: nowrap; }
  [data-pit] .figure { font-size: 68px; }
  [data-spare] .figure { font-size: 32px; }
  .unit { margin-left: 4px; font-size: 22px; letter-spacing: 0; color: var(--quiet); }
  .target { margin-right: -8px; padding: 4px 8px; gap: 10px; font-size: 22px; text-align: end; }
  .target ha-icon { color: var(--quiet); --mdc-icon-size: 20px; }
  .air { display: flex; gap: 8px; font-weight: 500; }
  .done {
    margin-top: 6px;
    padding: 10px 14px;
    border-radius: 12px;
    background: color-mix(in srgb, var(--color) 11%, transparent);
  }
  .done .row { flex-wrap: wrap; align-items: baseline; }
  .time { font-size: 32px; font-weight: 500; line-height: 1.2; }
  .off { padding: 32px ${PADDING}px; text-align: center; --mdc-icon-size: 48px; }
  .off ha-icon { justify-content: center; margin-bottom: 8px; }
  .off :is(p, ha-icon) { color: var(--quiet); }

  svg { display: block; touch-action: pan-y; user-select: none; border-radius: 4px; }
  svg:focus:not(:focus-visible) { outline: none; }
  path { fill: none; stroke-linecap: round; stroke-linejoin: round; }
  text { fill: var(--quiet); font-size: 12px; text-anchor: middle; }
  .level { text-anchor: end; }
  .grid { stroke: var(--line); }
  .line { stroke: var(--color); stroke-width: 2.5; }
  .aim { stroke: var(--color); opacity: 0.55; }
  .cursor { stroke: var(--primary-text-color); }
  .mark { fill: var(--error-color); }
  .fan { fill: var(--color); opacity: 0.16; }
  .forecast .line { stroke-dasharray: 2 6; }
  .forecast circle { fill: var(--card-background-color); stroke: var(--color); stroke-width: 2; }
  figcaption {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 2px 16px;
    margin-top: 6px;
    font-size: 14px;
    color: var(--quiet);
  }
  figcaption > span { display: flex; align-items: center; gap: 6px; }
  b { font-weight: 500; color: var(--primary-text-color); }
  .dash { width: 18px; border-top: 3px dotted var(--quiet); }

  .controls { padding: 6px ${PADDING}px; }
  .controls h3 { padding-top: 8px; font-size: 16px; }
  .control, summary { display: flex; align-items: center; min-height: 56px; }
  .control > p, summary > span { flex: 1; margin-left: 12px; }
  :is(.control, summary) > ha-icon { color: var(--quiet); }
  :is(.control, .row) > .plain:last-child { margin-right: -10px; }
  .switch { flex: none; position: relative; width: 52px; margin-left: 4px; }
  .switch::before, .switch::after { content: ""; position: absolute; border-radius: 16px; }
  .switch::before { inset: 7px 0; background: var(--disabled-color); }
  .switch::after { top: 11px; left: 4px; width: 22px; height: 22px; background: white; }
  .switch[aria-checked="true"]::before { background: var(--primary-color); }
  .switch[aria-checked="true"]::after { left: 26px; }
  .steps { padding: 0 0 8px 36px; color: var(--quiet); --mdc-icon-size: 20px; }
  .steps li { display: flex; gap: 10px; padding: 4px 0; }
  .steps [aria-current] { color: var(--primary-text-color); font-weight: 500; }
  .steps [aria-current] ha-icon { color: var(--accent); }
  .steps ha-icon { align-self: start; }

  form { display: grid; gap: 10px; max-width: 560px; padding-bottom: 10px; }
  form:focus-visible { outline: none; }
  .step { padding: 0 12px 12px; border-radius: 12px; background: var(--wash); }
  .step .row { min-height: 44px; }
  .fields { display: flex; flex-wrap: wrap; gap: 8px; }
  label .label { margin-bottom: 2px; }
  .fields label { flex: 1 1 64px; }
  .fields .choice { flex: 2 1 112px; }
  .fields:has(label:nth-child(4)) label { flex: 1 1 40%; }
  .add { justify-self: start; }
  input, select {
    width: 100%;
    height: 44px;
    padding: 0 10px;
    border: 1px solid color-mix(in srgb, var(--quiet) 60%, transparent);
    border-radius: 8px;
    background: var(--card-background-color);
  }

  .cooks { padding: 0 ${PADDING}px; }
  .cooks[open] { padding-bottom: 8px; }
  summary { cursor: pointer; list-style: none; border-radius: 12px; }
  summary::-webkit-details-marker { display: none; }
  [open] summary > ha-icon:last-child { rotate: 180deg; }
  .cooks li { list-style: none; }
  .cook {
    flex: 1;
    display: flex;
    align-items: center;
    gap: 12px;
    margin-left: -8px;
    padding: 8px;
    text-align: start;
  }
  .cook ha-icon { color: var(--quiet); }
  .cook[aria-expanded="true"] ha-icon { rotate: 90deg; }
  .cooks .graph { padding-bottom: 12px; }
`;
