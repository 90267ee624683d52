// Runs a UF2 file in rp2040js, with UART0 on standard input and output:  node rp2040js-host.js FILE CYCLE_LIMIT
// The package has no boot ROM, so this does what the ROM would. The last line on standard error says how the run ended.
'use strict';
const fs = require('fs');
const path = require('path');

module.paths.push(path.join(process.execPath, '../../lib/node_modules'), '/usr/local/lib/node_modules');
const { GPIOPinState, Simulator } = require('rp2040js');

const FLASH = 0x10000000;
const SECOND_STAGE = 0x20041f00;
const VECTORS = FLASH + 256;
const SYS_EXIT_EXTENDED = 0x20;
const FUNCTION_UART = 2;

if (process.argv.length < 4) {
  process.exit(0);
}
const file = fs.readFileSync(process.argv[2]);
const limit = Number(process.argv[3]);
const input = [];
let output = [];
let chip = null;
let cycles = 0;
let cyclesToOutput = 0;
let ending = null;

function flash(mcu) {
  for (let at = 0; at < file.length; at += 512) {
    const word = (index) => file.readUInt32LE(at + 4 * index);
    const isWellFormed = word(0) === 0x0a324655 && word(1) === 0x9e5d5157 && word(127) === 0x0ab16f30;
    if (!isWellFormed || word(4) !== 256 || word(6) !== file.length / 512 || word(7) !== 0xe48bff56) {
      ending = 'crash the boot loader would ignore a block of this file';
      return;
    }
    mcu.flash.set(file.subarray(at + 32, at + 32 + 256), word(3) - FLASH);
  }
}

function checksum(bytes) {
  let sum = -1;
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    const carry = (sum >>> 31) ^ ((bytes[bit >> 3] >> (7 - (bit & 7))) & 1);
    sum = (sum << 1) ^ (carry ? 0x04c11db7 : 0);
  }
  return sum >>> 0;
}

function boot() {
  const mcu = new Simulator().rp2040;
  const complain = (part, message) => {
    if (/aligned|invalid memory|undefined address|not implemented/.test(message)) {
      ending ??= 'crash ' + message;
    }
  };
  mcu.logger = { debug() {}, info() {}, warn: complain, error: complain };
  flash(mcu);
  if (checksum(mcu.flash.subarray(0, 252)) !== mcu.readUint32(FLASH + 252)) {
    ending ??= 'crash the second stage has a wrong checksum';
  }
  mcu.sram.fill(0xa5);
  mcu.sram.set(mcu.flash.subarray(0, 256), SECOND_STAGE - 0x20000000);
  mcu.core.SP = SECOND_STAGE;
  mcu.core.PC = SECOND_STAGE;
  // With nothing joined to it, a pin reads what it drives or is pulled to.
  for (const pin of mcu.gpio) {
    pin.addListener((state) => pin.setInputValue(state === GPIOPinState.High || state === GPIOPinState.InputPullUp));
  }
  const uart = mcu.uart[0];
  uart.onByte = (byte) => {
    const isSetUp = uart.enabled && uart.txEnabled && mcu.gpio[0].functionSelect === FUNCTION_UART;
    if (!isSetUp || Math.abs(uart.baudRate - 115200) > 1000 || mcu.core.VTOR !== VECTORS) {
      ending ??= 'crash the UART or the vector table is not set up';
    }
    cyclesToOutput ||= cycles;
    output.push(byte);
  };
  mcu.onBreak = () => {
    const [operation, block] = mcu.core.registers;
    const status = mcu.readUint32(block + 4);
    ending ??= operation === SYS_EXIT_EXTENDED ? `exit ${status} ${cycles} ${cyclesToOutput}` : 'crash a breakpoint';
  };
  mcu.findPeripheral(0x40058000).onWatchdogTrigger = boot;
  chip = mcu;
}

function runAWhile() {
  for (let step = 0; step < 100000 && ending === null; step++) {
    const uart = chip.uart[0];
    if (input.length > 0 && uart.enabled && uart.rxFIFO.empty) {
      uart.feedByte(input.shift());
    }
    const spent = chip.core.waiting ? 100 : chip.core.executeInstruction();
    cycles += spent;
    chip.clock.tick((spent * 1e9) / chip.clkSys);
  }
  ending ??= cycles > limit ? 'limit' : null;
  const text = Buffer.from(output);
  output = [];
  process.stdout.write(text, () => {
    if (ending === null) {
      setImmediate(runAWhile);
    } else {
      process.stderr.write(ending + '\n', () => process.exit(0));
    }
  });
}

process.stdin.on('data', (bytes) => bytes.forEach((byte) => input.push(byte)));
boot();
runAWhile();
