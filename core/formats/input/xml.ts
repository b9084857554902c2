// XML as a stream of tags. The parser reads no DTD, so it neither fetches nor expands a declared entity.
import { StringDecoder } from 'node:string_decoder';
import { Parser } from 'saxen';
import { InputError } from '../../base/errors.ts';
import { quote } from '../faults.ts';
import { tooLarge } from '../limits.ts';

export const MAX_XML_NESTING = 64;
/** The most characters from one tag to the next. */
export const MAX_XML_RUN = 2 ** 26;

/** The value of one of a tag's attributes. It holds only while the tag is being opened. */
export type Attribute = (name: string) => string | undefined;

export interface XmlVisitor {
  open(name: string, attribute: Attribute): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** `onTag` is called whenever a tag opens or closes. */
function parserFor(visitor: XmlVisitor, onTag: () => void): Parser {
  const parser = new Parser();
  let depth = 0;
  const fail = (error: Error, context: () => { data: string }): never => {
    const near = context().data;
    throw new InputError(`the XML is damaged or cut short: ${error.message}${near ? ` at ${quote(near)}` : ''}`);
  };
  parser.on('error', fail).on('warn', fail);
  parser.on('openTag', (name, attributes, decode) => {
    onTag();
    if (++depth > MAX_XML_NESTING) throw tooLarge(`found XML nested more than ${MAX_XML_NESTING} deep`);
    visitor.open(name, (key) => {
      const value = attributes()[key];
      return value && decode(value);
    });
  });
  parser.on('closeTag', (name) => {
    onTag();
    depth--;
    visitor.close?.(name);
  });
  if (visitor.text) {
    parser.on('text', (text, decode) => visitor.text?.(decode(text)));
    parser.on('cdata', (text) => visitor.text?.(text));
  }
  return parser;
}

/** Shows UTF-8 XML to the visitor, tag by tag. */
export async function readXml(chunks: AsyncIterable<Uint8Array>, visitor: XmlVisitor): Promise<void> {
  const decoder = new StringDecoder();
  let sinceTag = 0;
  let waiting = '';
  const parser = parserFor(visitor, () => {
    sinceTag = 0;
  });
  for await (const chunk of chunks) {
    waiting += decoder.write(chunk);
    // The parser starts an unfinished tag or text again with each piece, so the pieces double to keep the time linear.
    if (waiting.length < sinceTag) continue;
    sinceTag += waiting.length;
    parser.write(waiting);
    waiting = '';
    if (sinceTag > MAX_XML_RUN) throw tooLarge(`found more than ${MAX_XML_RUN} characters of XML without a tag`);
  }
  parser.write(waiting + decoder.end()).end();
}
