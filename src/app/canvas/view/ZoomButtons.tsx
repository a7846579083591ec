import type { ReactNode } from 'react';

export const ZOOM_STEP = 1.4;

interface ZoomButtonsProps {
  onZoom(factor: number): void;
  onFit(): void;
}

export function ZoomButtons({ onZoom, onFit }: ZoomButtonsProps): ReactNode {
  const button = (label: string, icon: string, onClick: () => void): ReactNode => (
    <button type="button" aria-label={label} title={label} onClick={onClick}>
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={icon} />
      </svg>
    </button>
  );
  return (
    <div className="canvas-zoom">
      {button('Zoom out', 'M3 8h10', () => onZoom(1 / ZOOM_STEP))}
      {button('Zoom in', 'M3 8h10M8 3v10', () => onZoom(ZOOM_STEP))}
      {button('Fit to view', 'M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4', onFit)}
    </div>
  );
}
