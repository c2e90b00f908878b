// AssemblyScript names an import's module after the file that declares it.
export declare function fd_read(descriptor: i32, vectors: usize, count: i32, transferred: usize): i32;
export declare function fd_write(descriptor: i32, vectors: usize, count: i32, transferred: usize): i32;
