/**
 * koffi, through which the compiler calls C. The package's entry point also loads its installer, and with that Node's
 * `https` and `crypto`, which takes a sixth of a small compile. So its native part is loaded alone if it is in the usual
 * place.
 */
import type Koffi from 'koffi';

function load(): Pick<typeof Koffi, 'config' | 'decode' | 'load'> {
  const addon = `koffi/build/koffi/${process.platform}_${process.arch}/koffi.node`;
  try {
    return require(addon);
  } catch {
    return require('koffi');
  }
}

export const koffi = load();
