/* The link fails if the detector does not fit a small microcontroller. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 128000
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64000
}
ENTRY(reset)
SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) . = ALIGN(4); } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) } > FLASH
  .data : { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
  .bss : { *(.bss*) *(COMMON) . = ALIGN(4); bss_end = .; } > RAM
  data_source = LOADADDR(.data);
  flash_end = data_source + SIZEOF(.data);
  stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
