// For `tsc --checkJs`: what the page's scripts get from miniquad's gl.js, and from the program.

declare const canvas: HTMLCanvasElement;
declare const importObject: { env: WebAssembly.ModuleImports };
declare function UTF8ToString(start: number): string;
declare let wasm_memory: WebAssembly.Memory;
declare let wasm_exports: {
  memory: WebAssembly.Memory;
  main(): void;
  frame(): void;
  resize(width: number, height: number): void;
};

/** See src/window/platform/page/page_state.rs. */
interface PageState {
  target: string | null;
  branch: number | null;
  has_sheet: boolean;
  title: string;
  notice: string;
  messages: string;
  selection: string;
  controls: [string, number[]][];
  field: { label: string; area: number[]; text: string; layer: number } | null;
  takes_tab: boolean;
}
