// What first-call.ts does, without the library.
console.log("8");
