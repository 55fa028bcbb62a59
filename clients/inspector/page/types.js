// The notices that the server posts, and the actions that it takes.

/**
 * @typedef {{name: string, how: string, counts: boolean}} Hardware
 * @typedef {{name: string, driver: string, host: string, model: number, lost: string, rebuilt: boolean, doing: string,
 *   progress: {page: number, percent: number} | null, hardware: Hardware[]}} Status
 * @typedef {{name: string, item: string, depth: number}} TreeItem
 * @typedef {{kind: "list", choices: string[]} | {kind: "flags", flags: {name: string, set: boolean}[]} |
 *   {kind: "range", minimum: string, maximum: string, step: string, number: string} | {kind: "text"}} Editor
 * @typedef {{id: number, label: string, name: string, type: string, value: string, valid: string,
 *   editor: Editor | null, was?: string, was_valid?: string, refusal?: string}} Property
 * @typedef {{inches: number, dpi: number, position: number, extent: number}} Axis
 * @typedef {{x: Axis, y: Axis, fed: boolean}} Bed
 * @typedef {{item: string, connection: number, flags: string, has_data: boolean, analyzable: boolean,
 *   deletable: boolean, properties: Property[], commands: {name: string, command: string}[], bed: Bed | null,
 *   problem: string}} Item
 * @typedef {{item: string, picture: string}} Preview
 * @typedef {{id: number, name: string, picture: string, delivered: string, description: string}} Page
 * @typedef {{kind: string, text: string, details: string[]}} Remark
 * @typedef {{id: number, title: string, running: boolean, seconds: number, calls: number, remarks: Remark[]}} Entry
 * @typedef {{entry: number, order: number, depth: number, callee: string, name: string, arguments: string,
 *   result: string, failed: boolean, seconds: number}} Call
 * @typedef {["status", Status] | ["tree", TreeItem[]] | ["item", Item] | ["preview", Preview] | ["page", Page] |
 *   ["entry", Entry] | ["call", Call] | ["script", string]} Notice
 * @typedef {{action: string, item?: string, property?: number, value?: string, number?: number, left?: number,
 *   top?: number, width?: number, height?: number}} Action
 */

export {};
