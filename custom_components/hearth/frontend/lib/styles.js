/** The look that our cards share. Every colour comes from the theme. */

export const STYLES = /* css */ `
  :host {
    display: block;
    --quiet: var(--secondary-text-color);
    --line: var(--divider-color);
    --wash: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
    --accent: color-mix(in srgb, var(--primary-color) 75%, var(--primary-text-color));
    --good: color-mix(in srgb, var(--success-color) 70%, var(--primary-text-color));
    --bad: color-mix(in srgb, var(--error-color) 78%, var(--primary-text-color));
    --alarm: color-mix(in srgb, var(--error-color) 80%, black);
  }
  * { box-sizing: border-box; min-width: 0; }
  ha-card {
    display: block;
    overflow: hidden;
    container-type: inline-size;
    font-size: 16px;
    line-height: 1.35;
    overflow-wrap: anywhere;
    font-variant-numeric: tabular-nums;
  }
  h2, h3, p, ol, ul, figure { margin: 0; padding: 0; }
  h2, h3 { font-size: 20px; font-weight: 500; }
  ha-icon { flex: none; display: flex; }
  .quiet { color: var(--quiet); }
  .news .quiet { white-space: nowrap; }

  .alert, .news, .stale, .note { display: flex; gap: 12px; padding: 16px; }
  .note { align-items: center; color: var(--quiet); }
  .note.good ha-icon, .news ha-icon { color: var(--good); }
  .news { background: color-mix(in srgb, var(--success-color) 12%, transparent); }
  .news + .news { padding-top: 0; }
  .stale {
    background: color-mix(in srgb, var(--warning-color) 30%, transparent);
    font-weight: 500;
  }
  .stale ~ * { opacity: 0.55; }

  .trouble { background: var(--alarm); color: white; --mdc-icon-size: 32px; }
  .trouble[data-acknowledged] {
    background: color-mix(in srgb, var(--error-color) 16%, transparent);
    color: inherit;
  }
  .trouble[data-acknowledged] :is(h3, ha-icon) { color: var(--bad); }
  .alert + .alert { padding-top: 4px; }
  .alert h3 { font-size: 26px; font-weight: 700; line-height: 32px; }
  .alert h3::first-letter { text-transform: uppercase; }
  .alert p { margin-top: 4px; font-size: 18px; }
  .alert .since { font-size: 15px; }
`;
