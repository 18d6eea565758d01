export const isCxx = (file: string): boolean => /\.(cpp|cc|cxx|c\+\+)$/i.test(file);

/** Whether a file's name says that it is C, C++ or assembly. */
export const isSource = (file: string): boolean => isCxx(file) || /\.[csS]$/.test(file);
