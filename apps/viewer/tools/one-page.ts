import { createHash } from 'node:crypto';
import type { Plugin } from 'vite';

/**
 * Folds the build into `index.html`. A page with no other files works from any folder of any site, and from disk.
 * Its policy lets only its own script run, with the WebAssembly that firmware becomes, and forbids every request.
 */
export function onePage(): Plugin {
  return {
    name: 'one-page',
    apply: 'build',
    transformIndexHtml: {
      order: 'post',
      handler(html, { bundle = {} }): string {
        let script = '';
        let style = '';
        for (const [name, file] of Object.entries(bundle)) {
          if (file.type === 'chunk') script += file.code;
          else if (name.endsWith('.css')) style += String(file.source);
          else continue;
          Reflect.deleteProperty(bundle, name);
        }
        // Either would change how the HTML parser reads the rest of the script.
        script = script.replaceAll(/<(?=\/script|!--)/gi, '\\x3C');
        return html
          .replaceAll(/\s*<(script type="module".*<\/script|link rel="stylesheet".*)>/g, '')
          .replace(
            '<!-- policy -->',
            `<meta http-equiv="Content-Security-Policy" content="${policyFor(script)}" />`,
          )
          .replace('</body>', () => `<style>${style}</style><script type="module">${script}</script></body>`);
      },
    },
  };
}

function policyFor(script: string): string {
  return [
    "default-src 'none'",
    "connect-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}' 'wasm-unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'font-src data:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}
