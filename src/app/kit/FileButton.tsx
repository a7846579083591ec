import { type ReactNode, useRef } from 'react';

interface Props {
  readonly onFiles: (files: File[]) => void;
  readonly className?: string;
  readonly children: ReactNode;
}

export function FileButton({ onFiles, className, children }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" className={className} onClick={() => input.current?.click()}>
        {children}
      </button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Otherwise choosing the same file again would not count as a change.
          target.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
